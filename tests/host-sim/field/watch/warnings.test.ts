import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { warningSpreads } from "../../../../host-sim/field/report/warnings.js";
import { History } from "../../../../host-sim/field/watch/history.js";
import { watchPage } from "../../../../host-sim/field/watch/page.js";
import { scratch } from "../../../support.js";
import { logOf, logText, simulate } from "../support.js";

test("the page shows today's warning times, from the archive", async () => {
  const { world } = simulate("balnamore", "1s train up 90mph 60m; 60s train up 15mph 60m; 4m end", /^$/);
  const [path, today] = [join(scratch(), "day.jsonl"), "2026-06-01"];
  writeFileSync(path, logText(await logOf(world)));
  const history = new History();
  await history.refresh([{ path, date: today }]);
  const warningTimes = warningSpreads(history.warningsOn(today), 27_000);
  const empty = { warnings: [], closures: [], series: [], archive: [], unread: 0 };
  const page = watchPage({ name: "a", status: { state: "open" }, today, warningTimes, ...empty });
  // 760 m takes 18.9 s at 90 mph, and 113.3 s at 15 mph.
  expect(page).toMatch(
    /Warning times today.*<td>up<\/td><td>2<\/td><td>18\.\d+s<.*<td>113\.\d+s<\/td><td>1<\/td><td>1<\/td>/s,
  );
  expect(history.warningsOn("2026-06-02")).toEqual([]);
});
