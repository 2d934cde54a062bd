import { expect } from "vitest";
import { DEFAULT_CONDITIONS } from "../../../../host-sim/sim/words/actions.js";
import { withXsWorld } from "../../../../host-sim/sim/xs/engine.js";
import { siteNamed } from "../../../support.js";

const GUEST = `{
  let world;
  const trace = [];
  const printed = {};
  wigwag.serve({
    build(site, conditions) {
      world = new wigwag.World(site, conditions, { firmware: wigwag.firmware.boot, prepare() {} });
      world.startTrace((event) => trace.push(event));
      for (const { name, console } of world.chips) {
        printed[name] = [];
        console.listeners.add((bytes) => printed[name].push(...bytes));
      }
    },
    // Types at a node, and runs until it has printed something or the time is up.
    talk(node, typed, ms) {
      if (typed.length > 0) world.chip(node).console.type(Uint8Array.from(typed));
      for (const end = world.now + ms; world.now < end && printed[node].length === 0; ) world.runUntil(world.now + 20);
      return { now: world.now, bytes: printed[node].splice(0) };
    },
    act(actions, ms) {
      for (const action of actions) world.act(action);
      world.runUntil(world.now + ms);
      wigwag.firmware.check();
      return trace.splice(0);
    },
  });
}`;

/**
 * Boots Egham's six nodes blank on XS, has `commission(node, talk)` commission each, and works a closure. `talk(typed,
 * ms)` is the node's console.
 */
export function commissionOnXs(commission) {
  const site = siteNamed("egham");
  const nodes = ["north-left", "north-right", "south-left", "south-right", "checker", "control"];
  return withXsWorld(async (worker) => {
    const state = {};
    const act = async (ms, ...actions) => {
      const events = await worker.call("act", actions, ms);
      for (const { point, value } of events) state[point] = value;
      return events;
    };
    const all = (pattern) => Object.keys(state).flatMap((point) => (pattern.test(point) ? [state[point]] : []));
    const first = (events, point, value) => events.find((event) => event.point === point && event.value === value).t;
    await worker.evaluate(GUEST);
    await worker.call("build", site, DEFAULT_CONDITIONS);

    const blank = await act(2000, { do: "switch", name: "maintenance", on: true });
    expect(all(/^node\..*relay$/)).toEqual(Array(6).fill("dropped"));
    expect(all(/^signal\./)).toEqual(["danger", "danger"]);
    for (const signal of site.equipment.roadSignals)
      expect(first(blank, `road.${signal}.red-a`, "on")).toBeLessThan(1000);

    for (const node of nodes) await commission(node, (typed, ms) => worker.call("talk", node, [...typed], ms));
    const meanwhile = await act(5000, { do: "switch", name: "maintenance", on: false });
    expect(meanwhile.filter(({ point }) => /^signal\.|angle$/.test(point))).toEqual([]);
    expect(all(/^node\..*relay$/)).toEqual(Array(6).fill("held"));
    expect(all(/^road\./)).toEqual(Array(15).fill("off"));

    const press = (button) => ({ do: "press", at: "panel", button });
    const closing = await act(27_000, press("lower"));
    const amberMs = first(closing, "road.north-left.amber", "off") - first(closing, "road.north-left.amber", "on");
    expect(Math.abs(amberMs - 3000)).toBeLessThanOrEqual(100);
    expect([all(/angle$/), state["panel.lowered"]]).toEqual([[0, 0, 0, 0], "on"]);
    await act(12_000, press("raise"));
    expect([state["panel.raised"], all(/^road\./)]).toEqual(["on", Array(15).fill("off")]);
  });
}
