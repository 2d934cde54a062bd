import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { BENCHES } from "../../hardware/tools/benches/all.js";
import { classify, failuresOf, range } from "../../hardware/tools/judge.js";
import { readNetlist } from "../../hardware/tools/netlist.js";
import * as world from "../../host-sim/sim/world/circuit-figures.js";

// These read what `npm run circuit -- --write` recorded, so they need no ngspice. `npm run circuit` fails if the record is stale.
const read = (path) => readFileSync(path, "utf8");
const figures = JSON.parse(read("hardware/figures.json"));
const failures = parse(read("hardware/failures.csv"), { columns: true });
const page = read("docs/hardware.md");

test("the simulator's figures are the circuit's", () => {
  const middle = ({ least, most }) => (least + most) / 2;
  expect(world.DROP_OUT_MS).toBeGreaterThanOrEqual(figures.dropMs.most + figures.firstRedMs.most);
  expect(world.DROP_OUT_MS).toBeLessThanOrEqual(550);
  expect({ least: world.PICK_UP_EDGES, most: world.PICK_UP_EDGES + 1 }).toEqual(figures.pickUpEdges);
  expect(30_000 / world.FLASH_MS).toBeGreaterThanOrEqual(figures.flashesAMinute.least);
  expect(30_000 / world.FLASH_MS).toBeLessThanOrEqual(figures.flashesAMinute.most);
  expect(world.HOLD_AFTER_OUTPUT_MS).toBeCloseTo(middle(figures.holdAfterOutputMs), -2);
  expect(world.HOLD_AFTER_DROP_MS).toBeCloseTo(middle(figures.holdAfterDropMs), -2);
});

test("the relay's drop has 15 ms to spare at each end", () => {
  expect(Math.min(figures.dropMs.least - 450, 550 - figures.dropMs.most)).toBeGreaterThanOrEqual(15);
});

test("each relay of the permit chain is worked as the relay circuit is", () => {
  const cell = (circuit, n) =>
    readNetlist(circuit)
      .filter(({ ref }) => ref.slice(1) === `${n}`)
      .map(({ value, pins }) => [
        value,
        pins.map(({ net }) => net.replace(/permit.|release/, "drive").replace(/(?<=coil)./, "")),
      ]);
  for (const n of [1, 2, 3, 4, 5]) expect(cell("permit-chain", n)).toEqual(cell("relay", 1));
});

test("the page gives the recorded figures", () => {
  const span = ({ least, most }, per, digits) => `${(least / per).toFixed(digits)} to ${(most / per).toFixed(digits)}`;
  expect(page).toContain(`| ${span(figures.dropMs, 1, 0)} ms |`);
  expect(page).toContain(`| ${span(figures.flashesAMinute, 1, 0)} |`);
  expect(page).toContain(`| ${span(figures.holdAfterDropMs, 1000, 1)} s |`);
  expect(page).toContain(`for ${span(figures.holdAfterOutputMs, 1000, 2)} s more`);
});

test.each(BENCHES)("every failure of every part of $circuit is recorded, and counted on the page", ({ circuit }) => {
  const rows = failures.filter((row) => row.circuit === circuit);
  const possible = readNetlist(circuit).flatMap(failuresOf);
  expect(rows.map((row) => `${row.part} ${row.failure}`)).toEqual(
    possible.map(({ part, how }) => `${part.ref} ${how}`),
  );
  const counts = ["revealed", "dormant", "no effect"].map(
    (verdict) => rows.filter((row) => row.verdict === verdict).length,
  );
  expect(page).toContain(`| ${circuit} | ${rows.length} | 0 | ${counts.join(" | ")} |`);
  expect(counts[0] + counts[1] + counts[2]).toBe(rows.length);
});

test("each dormant failure names a test that the manual has", () => {
  const manual = page + read("docs/commissioning.md");
  const numbers = new Set(failures.filter((row) => row.verdict === "dormant").map((row) => row.test));
  expect([...numbers].filter((number) => !manual.includes(`\n| ${number} | `))).toEqual([]);
});

test("the heartbeat's second channel is a copy of the first", () => {
  const lines = read("hardware/netlists/heartbeat.cir").split(/^\* Channel \d.*/m);
  const renumbered = lines[1]
    .replace(/^(X?[A-Z])1/gm, (_, head) => `${head}2`)
    .replace(/( [a-z]+|v\d+_)1\b/g, (_, head) => `${head}2`);
  expect(lines[2].trim()).toBe(renumbered.trim());
});

test("a measurement that is out of its limits, or was never made, fails", () => {
  const met = (values) => range({ min: 450, max: 550 }, values).met;
  expect([[450, 550], [449, 500], [500, 551], [500, Infinity], [Number.NaN], []].map(met)).toEqual([
    true,
    false,
    false,
    false,
    false,
    false,
  ]);
});

test("a failure takes its verdict from the gravest check that it breaks", () => {
  const verdict = (foundBy) => classify(foundBy.map((each) => ({ foundBy: each }))).verdict;
  expect([["B1", "service", "vital"], ["B1", "service"], ["B1"], []].map(verdict)).toEqual([
    "dangerous",
    "revealed",
    "dormant",
    "no effect",
  ]);
});
