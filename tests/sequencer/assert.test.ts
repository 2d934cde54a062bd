import { expect, test } from "vitest";
import { assert, BrokenInvariant, Invariant } from "../../sequencer/parts/assert.js";

test("an assertion throws only when it does not hold, and names its invariant", () => {
  assert(true, Invariant.neverDrivenBothWays);
  const broken = () => assert(false, Invariant.neverDrivenBothWays);
  expect(broken).toThrow(BrokenInvariant);
  expect(broken).toThrow(expect.objectContaining({ invariant: 1, message: "neverDrivenBothWays" }));
});

test("each invariant has a number of its own, which fits the byte that journals keep", () => {
  const numbers = Object.values(Invariant).filter(Number.isInteger);
  expect(new Set(numbers).size).toBe(numbers.length);
  expect(numbers.filter((number) => number < 1 || number > 255)).toEqual([]);
});
