import { describe, expect, test } from "vitest";
import { Demand } from "../../runtime/vital/signals.js";
import { assert, Invariant } from "../../sequencer/parts/assert.js";
import { Bench } from "./console/bench.js";

const CROSSING = /^(road|barrier|signal|sounder|panel|alarm|node\..*relay)/;
const byPoint = (bench) =>
  bench
    .oneTrain()
    .changes(CROSSING)
    .toSorted((a, b) => a.point.localeCompare(b.point));
const untouched = byPoint(new Bench("egham"));
/** The remote messages move a node's scan a little within the bus's cycle, so a time may differ by a round of polls. */
function expectUntouched(bench) {
  const found = byPoint(bench);
  const differs = ({ t, point, value }, at) =>
    point !== found[at].point || value !== found[at].value || Math.abs(t - found[at].t) > 80;
  expect([found.length, untouched.filter(differs)]).toEqual([untouched.length, []]);
}
const named = (bench, event, node = "control") => bench.entries(node).filter((entry) => entry.event === event);
const planted = () => {
  throw new TypeError("planted");
};

describe("a service that throws in every scan changes nothing at the crossing, and is journalled once:", () => {
  test.each([
    ["control", "journal", ({ recorder }) => [recorder, "scan"]],
    ["control", "journal", ({ recorder }) => [recorder, "takeNote"]],
    ["control", "journal", ({ clock }) => [clock, "tick"]],
    ["control", "console", ({ console }) => [console, "poll"]],
    ["control", "remote", ({ caller }) => [caller, "scan"]],
    ["north-left", "remote", ({ answerer }) => [answerer, "hear"]],
    ["north-left", "journal", ({ books }) => [books, "work"]],
  ])("at %s, the %s (%#)", (node, source, find) => {
    const bench = new Bench("egham");
    const [owner, method] = find(bench.nodes[node].services);
    owner[method] = planted;
    expectUntouched(bench);
    expect(bench.boots[node]).toBe(1);
    expect(named(bench, "service-fault", node)).toMatchObject([{ source, reason: "type-error" }]);
    if (source !== "console") expect(bench.ask("alarms", node).past).toMatchObject([{ subject: source }]);
  });
});

test("a service that goes on throwing is journalled again after 10 minutes", () => {
  const bench = new Bench("bench");
  bench.nodes.control.services.console.poll = planted;
  expect(named(bench.wait(599_000), "service-fault")).toHaveLength(1);
  expect(named(bench.wait(2000), "service-fault")).toHaveLength(2);
});

test("the crossing works on when not even the throw can be journalled", () => {
  const bench = new Bench("egham");
  for (const { services } of Object.values(bench.nodes)) services.journal.add = services.journal.service = planted;
  expectUntouched(bench);
});

test("a command that throws is answered, and journalled", () => {
  const bench = new Bench("bench");
  bench.nodes.control.services.board.leastFreeBytes = planted;
  expect(bench.ask("version")).toMatchObject({ ok: false, error: "internal" });
  expect(named(bench.wait(200), "service-fault")).toMatchObject([{ source: "console" }]);
});

test("services that cannot start raise an alarm, and the crossing still closes", () => {
  const prepare = (chip) => Object.defineProperty(chip.journalFlash, "sectors", { get: planted });
  const bench = new Bench("bench", { prepare }).play("0s press lower; 30s end");
  expect([bench.nodes.control.services, bench.boots.control]).toEqual([undefined, 1]);
  expect(["panel.lowered", "alarm.any"].map((point) => bench.world.value(point))).toEqual(["on", "on"]);
});

test("the services run only once the outputs are written and the demands are sent", () => {
  const bench = new Bench("egham");
  const { core, services } = bench.nodes.control;
  const order = [];
  for (const [owner, method] of [
    [core.outputs, "write"],
    [core.control.link, "broadcast"],
    [services, "scan"],
  ]) {
    const original = owner[method];
    owner[method] = (...values) => order.push(method) && original.apply(owner, values);
  }
  bench.wait(20);
  expect(order).toEqual(["write", "broadcast", "scan"]);
});

describe("a trip warns the road, restarts the node and keeps its cause:", () => {
  const obeying = (word) => (core) => Object.assign(core.guard, { filter: () => word });
  const { raise, lowerLeft, reds, permit } = Demand;
  test.each([
    ["assertion", "never-driven-both-ways", obeying(reds | raise | lowerLeft)],
    ["assertion", "descent-only-under-reds", obeying(lowerLeft)],
    [
      "assertion",
      "never-raised-under-permit",
      (core) => Object.assign(obeying(raise | permit)(core) && core.permit, { proved: () => true }),
    ],
    ["assertion", "changed-input-is-wired", (core) => (core.contacts.read = () => core.contactChanged(127, 1))],
    [
      "assertion",
      "alarms-fit-their-bits",
      (core) => (core.role.decide = () => assert(false, Invariant.alarmsFitTheirBits)),
    ],
    ["exception", "type-error-while-deciding", (core) => (core.role.decide = planted)],
    ["exception", "range-error-while-writing", (core) => (core.guard.filter = () => new Array(-1))],
  ])("%s, %s", (cause, reason, plant) => {
    const bench = new Bench("bench");
    plant(bench.nodes.control.core);
    bench.wait(10_000);
    expect(bench.boots.control).toBe(2);
    expect(bench.changes(/^road.north-left.red-a/)[0]).toMatchObject({ value: "on" });
    expect(bench.changes(/^(barrier.*angle|signal)/)).toEqual([]);
    expect(named(bench, "trip")).toMatchObject([{ cause, reason }]);
    expect(bench.ask("version")).toMatchObject({ trip: cause, tripReason: reason });
    expect(bench.ask("alarms").past[0].text).toBe(`It crashed (${cause}: ${reason}) and restarted.`);
    expect(bench.type("log 60\r")).toContain(`trip: cause ${cause}, reason ${reason}`);
  });
});
