import { expect, test } from "vitest";
import { Timeline } from "../../../../host-sim/view/output/timeline.js";
import { formatMeasured } from "../../../../host-sim/view/output/verdicts.js";
import { simulate } from "../../field/support.js";

test("the timeline has the left barriers lowered before the right ones fall", () => {
  const lines = [];
  const timeline = new Timeline(({ text }) => lines.push(text.replace(/barrier \w+-/, "")));
  for (const event of simulate("egham", "1s press lower; 35s end", /angle$/).trace) timeline.event(event);
  timeline.finish(35_000);
  expect(lines).toEqual(["left falling", "left lowered", "right falling", "right lowered"].flatMap((it) => [it, it]));
});

test("a broken rule's figures never pass for the whole story when they are within its limits", () => {
  const verdict = { status: "broken", unit: "ms", allowed: { min: 6000, max: 10_000 } };
  const measured = { min: 8000, max: 8000 };
  expect(formatMeasured({ ...verdict, measured })).toBe("8s, apart from the breach");
  expect(formatMeasured({ ...verdict, measured, status: "held" })).toBe("8s");
  expect(formatMeasured({ ...verdict, measured: { min: 8000, max: 12_000 } })).toBe("8s to 12s");
});
