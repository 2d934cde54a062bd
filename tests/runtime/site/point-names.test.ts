import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { siteData } from "../../../host-sim/site/site-data.js";
import { namedPoints } from "../../../runtime/site/point-names.js";
import { FIRST_OUTPUT, INPUT_KINDS, OUTPUT_KINDS } from "../../../runtime/vital/points.js";
import { SITES, siteNamed } from "../../support.js";

const KINDS = { ...INPUT_KINDS, ...OUTPUT_KINDS };

test("each kind of point has a code of its own, in its own half of a byte", () => {
  expect(new Set(Object.values(KINDS).map(({ code }) => code)).size).toBe(Object.keys(KINDS).length);
  expect(Object.values(INPUT_KINDS).filter(({ code }) => code >= FIRST_OUTPUT)).toEqual([]);
  expect(Object.values(OUTPUT_KINDS).filter(({ code }) => code < FIRST_OUTPUT || code > 255)).toEqual([]);
});

test("the codes that format 3 stores keep their meanings", () => {
  const stored = JSON.parse(readFileSync(new URL("../../fixtures/point-codes-3.json", import.meta.url), "utf8"));
  expect(Object.keys(stored).length).toBeGreaterThan(70);
  for (const [name, code] of Object.entries(stored)) expect(KINDS[name].code, name).toBe(code);
});

test.each(SITES)("the compiled wiring of %s gives back every wire's name, node and pin", (name) => {
  const site = siteNamed(name);
  const data = siteData(site);
  expect(namedPoints(data).map(([point, node, pin]) => [point, data.nodes[node], pin])).toEqual(
    site.wires.map((wire) => [wire.name, wire.node, wire.pin]),
  );
});
