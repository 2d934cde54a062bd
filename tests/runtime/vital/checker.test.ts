import { expect, test } from "vitest";
import { checkerSettings } from "../../../host-sim/site/second-channel.js";
import { createChecker, stepChecker } from "../../../runtime/vital/checker/checker.js";
import { REDS, Relay } from "../../../runtime/vital/checker/terms.js";
import { siteNamed } from "../../support.js";

test("ours: a train that is due only for its white light holds the road until its driver has had 30 s to stop", () => {
  const checker = createChecker(checkerSettings(siteNamed("lydney-bypass")));
  const mayOpen = (seen, asked, ms) => {
    Object.assign(checker.seen, seen);
    for (let done = 0; done < ms; done += 20) stepChecker(checker, checker.seen, asked | Relay.open, false, 20);
    return (checker.relays & Relay.open) !== 0;
  };
  expect(mayOpen({ near: 2 }, 0, 1000)).toBe(true);
  expect(mayOpen({ goLit: 2 }, REDS | (Relay.go << 1), 20_000)).toBe(false);
  expect([mayOpen({ goLit: 0 }, REDS, 29_000), mayOpen({}, REDS, 1000)]).toEqual([false, true]);
});

test("ours: where trains work the crossing, the key gives up a train only with local control, and after 120 s", () => {
  const checker = createChecker(checkerSettings(siteNamed("lissue")));
  const mayOpen = ({ ms = 1000, ...seen }) => {
    stepChecker(checker, Object.assign(checker.seen, seen), REDS, false, ms);
    stepChecker(checker, checker.seen, Relay.open, false, 20);
    return (checker.relays & Relay.open) !== 0;
  };
  expect([{}, { near: 1 }, { key: 1 }, { local: 1 }].map(mayOpen)).toEqual([true, false, false, false]);
  expect([{ ms: 115_000 }, { ms: 2000 }].map(mayOpen)).toEqual([false, true]);
  // The key has had its turn, and does nothing for the next train.
  expect([{ near: 0 }, { near: 2 }, { ms: 130_000 }].map(mayOpen)).toEqual([true, false, false]);
  expect([{ key: 0, local: 0 }, { key: 1 }, { local: 1 }].map(mayOpen)).toEqual([false, false, true]);
});
