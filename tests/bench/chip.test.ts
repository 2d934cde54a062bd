import { expect, test } from "vitest";
import { overBudget } from "../../bench/chip.js";

const steps = { mean: 12_500, worst: 22_727, console: 17_543, commit: 87_719 };
const WITHIN = { steps, slots: 0, heldBytes: 65_536, estimate: { steps: 20_000, bytes: 70_000 } };

test("one step past any budget, or one slot allocated, fails the benchmark", () => {
  expect(overBudget(WITHIN)).toEqual([]);
  expect(overBudget({ ...WITHIN, slots: 1 })).toHaveLength(1);
  for (const [name, most] of Object.entries(steps)) {
    expect(overBudget({ ...WITHIN, steps: { ...steps, [name]: most + 1 } })).toHaveLength(1);
  }
});

test("one byte of heap past the budget fails it", () => {
  expect(overBudget({ ...WITHIN, heldBytes: 65_537 })).toEqual(["Heap: 65537 bytes, and the budget is 65536"]);
});

test.each([
  { steps: 12_499, bytes: 65_536 },
  { steps: 12_500, bytes: 65_535 },
])("a site that costs more than its estimate of %o fails it", (estimate) => {
  expect(overBudget({ ...WITHIN, estimate })).toEqual([expect.stringMatching(/more than .* estimates/)]);
});
