import { expect, test } from "vitest";
import { largeSite } from "../../../bench/large-site.js";
import { BUDGET, checkBudget, estimateCost } from "../../../host-sim/site/budget.js";
import { parseSite } from "../../../host-sim/site/parse.js";

test("eight nodes, four lines and twelve road signals fit the budget", () => {
  const site = parseSite(largeSite(0), "large.yaml");
  expect([Object.keys(site.nodes).length, site.equipment.lines.length]).toEqual([8, 4]);
  expect(estimateCost(site).steps).toBeLessThanOrEqual(BUDGET.steps);
});

test("with too much on the control node it is refused, and moving what the refusal names mends it", () => {
  expect(() => parseSite(largeSite(7), "large.yaml")).toThrow(
    /large.yaml:\d+.*node control has too much to do, and may need 1\d\d% of its time. Move equipment, such as barrier\./,
  );
  expect(() => parseSite(largeSite(2), "large.yaml")).not.toThrow();
});

test("a control node with nothing to move is told to use fewer expanders, and memory is judged too", () => {
  const site = parseSite(largeSite(0), "large.yaml");
  const spread = site.wires.map((wire, index) => ({ ...wire, pin: (index % 11) * 16 }));
  expect(checkBudget({ ...site, wires: spread })[0].message).toMatch(/of its time. Gather its pins onto fewer/);
  const crowded = site.wires.map((wire) => ({ ...wire, node: "control", pin: 48 }));
  expect(checkBudget({ ...site, wires: crowded })[0].message).toMatch(/of its memory/);
});
