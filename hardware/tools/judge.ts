import { availableParallelism } from "node:os";
import type { Bench, Check } from "./bench.js";
import type { Part } from "./netlist.js";
import { type Corner, deck, type Failure, simulate } from "./spice.js";

const MIXED_CORNERS = 8;

export interface Range {
  check: Check;
  least: number;
  most: number;
  met: boolean;
}

export interface Effect {
  circuit: string;
  part: string;
  failure: string;
  verdict: "dangerous" | "revealed" | "dormant" | "no effect";
  test: string;
  breaks: string;
}

/** Every part in the middle; every part at one end, at each supply and temperature; then seeded mixtures of the two ends. */
function corners(parts: Part[]): Corner[] {
  const list: Corner[] = [{ supply: 24, celsius: 25, spread: () => 0 }];
  for (const supply of [20, 29])
    for (const celsius of [-20, 60]) for (const end of [-1, 1]) list.push({ supply, celsius, spread: () => end });
  let seed = 1;
  const either = <T>(a: T, b: T): T => {
    seed = (seed * 48271) % 0x7fffffff;
    return seed & 0x100 ? a : b;
  };
  for (let i = 0; i < MIXED_CORNERS; i++) {
    const ends = new Map(parts.map((part) => [part, either(-1, 1)]));
    list.push({ supply: either(20, 29), celsius: either(-20, 60), spread: (part) => ends.get(part) ?? 0 });
  }
  return list;
}

/** Each pin open, each two pins shorted unless they are wired together anyway, and each relay stuck up. */
export function failuresOf(part: Part): Failure[] {
  const { pins } = part;
  const plain = pins.length === 2;
  const opens = (plain ? [pins[0]] : pins).map((pin, open) => ({
    part,
    open,
    how: plain ? "open" : `${pin.name} open`,
  }));
  const distinct = pins.filter((pin, i) => pins.findIndex((other) => other.net === pin.net) === i);
  const shorts = distinct.flatMap((a, i) =>
    distinct.slice(i + 1).map(
      (b): Failure => ({
        part,
        short: [a.net, b.net].sort(),
        how: plain ? "shorted" : `${a.name} shorted to ${b.name}`,
      }),
    ),
  );
  const isCoil = part.armature === part.ref.toLowerCase();
  return [...opens, ...shorts, ...(isCoil ? [{ part, how: "stuck up" }] : [])];
}

async function inParallel<T, R>(items: T[], work: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  const queue = items.entries();
  const worker = async () => {
    for (const [i, item] of queue) results[i] = await work(item);
  };
  await Promise.all(Array.from({ length: availableParallelism() }, worker));
  return results;
}

export function range(check: Check, values: number[]): Range {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const measured = Number.isFinite(least) && Number.isFinite(most);
  return { check, least, most, met: measured && least >= (check.min ?? -Infinity) && most <= (check.max ?? Infinity) };
}

/** Each check's least and greatest value over all the corners. */
export async function judgeCorners(bench: Bench, parts: Part[]): Promise<Range[]> {
  const runs = await inParallel(corners(parts), async (corner) => {
    const waves = await simulate(deck(bench, parts, corner), bench.lengthMs);
    return bench.checks.map((check) => check.measure(waves, corner.supply));
  });
  return bench.checks.map((check, i) =>
    range(
      check,
      runs.flatMap((run) => run[i]),
    ),
  );
}

/** What a failure means, from the checks that it breaks. */
export function classify(broken: Check[]): Pick<Effect, "verdict" | "test" | "breaks"> {
  const vital = broken.find((check) => check.foundBy === "vital");
  if (vital) return { verdict: "dangerous", test: "", breaks: vital.what };
  const seen = broken.find((check) => check.foundBy === "service");
  if (seen) return { verdict: "revealed", test: "", breaks: seen.what };
  if (broken.length) return { verdict: "dormant", test: broken[0].foundBy, breaks: broken[0].what };
  return { verdict: "no effect", test: "", breaks: "" };
}

/** Fails the parts one at a time, on the highest supply, with every other part at its nominal value. */
export function judgeFailures(bench: Bench, parts: Part[], failing: Part[]): Promise<Effect[]> {
  const corner: Corner = { supply: 29, celsius: 25, spread: () => 0 };
  // Shorts in different parts often join the same two nets, and so make the same deck.
  const runs = new Map<string, Promise<Check[]>>();
  const brokenBy = async (text: string) => {
    const waves = await simulate(text, bench.lengthMs);
    return bench.checks.filter((check) => !range(check, [check.measure(waves, corner.supply)].flat()).met);
  };
  return inParallel(failing.flatMap(failuresOf), async (failure) => {
    const text = deck(bench, parts, corner, failure);
    const run = runs.get(text) ?? brokenBy(text);
    runs.set(text, run);
    const broken = await run.catch((error) => {
      throw new Error(`${bench.circuit} could not be simulated with ${failure.part.ref} ${failure.how}`, {
        cause: error,
      });
    });
    return { circuit: bench.circuit, part: failure.part.ref, failure: failure.how, ...classify(broken) };
  });
}
