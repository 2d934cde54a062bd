import { expect, test } from "vitest";
import { Hold } from "../../../runtime/vital/hold.js";
import { Demand, FAIL_SAFE, PHASE_SHIFT } from "../../../runtime/vital/signals.js";
import { Phase } from "../../../sequencer/parts/road/closure.js";

const inPhase = (phase, bits = 0) => (phase << PHASE_SHIFT) | bits;
const LOWERING = inPhase(Phase.loweringLeft, Demand.reds | Demand.sounders | Demand.lowerLeft);

function raised() {
  const hold = new Hold(4000);
  hold.filter(inPhase(Phase.open), 20);
  return hold;
}

/** How long the demands must stand before the barrier is let go. */
function heldFor(hold, demands) {
  let ms = 0;
  while (ms < 10_000 && hold.filter(demands, 20) & Demand.hold) ms += 20;
  return ms;
}

test.each([
  ["a descent that comes without its warning", LOWERING, 4000],
  ["a failure", FAIL_SAFE, 4000],
  ["a dark road signal", LOWERING | Demand.drop, 0],
  ["the warning alone", inPhase(Phase.warning, Demand.reds | Demand.sounders), 10_000],
  ["a descent with no reds", LOWERING & ~Demand.reds, 10_000],
])("for %s, a half barrier is held for the right time", (_, demands, ms) => {
  expect(heldFor(raised(), demands)).toBe(ms);
});

test("a break in the reds starts the time again", () => {
  const hold = raised();
  for (let ms = 0; ms < 3000; ms += 20) hold.filter(FAIL_SAFE, 20);
  hold.filter(inPhase(Phase.open), 20);
  expect(heldFor(hold, FAIL_SAFE)).toBe(4000);
});

test("a barrier that has been let go is held again only once it is raised, whatever the bus says", () => {
  const hold = new Hold(4000);
  expect(hold.filter(inPhase(Phase.warning, Demand.reds | Demand.hold), 20) & Demand.hold).toBe(0);
  expect(hold.filter(inPhase(Phase.raising, Demand.raise), 20) & Demand.hold).toBe(Demand.hold);
});

test("a failure is sounded, and nothing is driven down", () => {
  expect(raised().filter(FAIL_SAFE, 20) & Demand.sounders).toBe(Demand.sounders);
  expect(raised().filter(LOWERING, 20) & Demand.lowerLeft).toBe(0);
});
