import { describe, expect, test } from "vitest";
import { ANGLE, authority, CORNERS, ORDERS, RED, released, work } from "./orders.js";

const LIMIT_MS = 600;

/** For each phase, what leads up to it and a time within it. */
function phases(site) {
  const reds = 1000 + ORDERS[site].amberMs;
  return Object.entries({
    open: ["", 1000],
    amber: ["1s press lower", 2000],
    warning: ["1s press lower", reds + 2000],
    "left falling": ["1s press lower", reds + 8000],
    "right falling": ["1s press lower", reds + 17_000],
    "train signalled": [released(site), 40_000],
    "rising under reds": ["1s press lower; 35s press raise", ORDERS[site].keyed ? 46_000 : 36_000],
    "rising, reds out": ["1s press lower; 35s press raise", ORDERS[site].keyed ? 51_500 : 41_500],
  });
}

describe.each(Object.keys(ORDERS))("%s", (site) => {
  const order = ORDERS[site];
  const [signal, proceed] = authority(site);
  const nodes = ["control", ...(order.keyed ? ["east"] : []), ...CORNERS];
  const faults = [
    ...nodes.flatMap((node) => ["hang", "crash", "off", "unplugged"].map((kind) => [`node.${node}`, kind])),
    ["bus", "cut"],
  ];
  // After the repair the lock runs in full. Then the operator opens the road, closes it and lets a train through.
  const again = [
    order.keyed ? "" : "+0s route up cancel",
    `+${order.keyed ? 10 : 130}s press raise`,
    "+22s expect panel.raised on",
    "+0s press lower",
    order.keyed ? "" : "+0s route up set",
    `+35s expect panel.lowered on ${order.clear ? "; +0s press clear" : ""}`,
    `+1s expect ${signal} ${proceed}`,
  ].join(";");

  test.each(phases(site))("%s: any node's failure gives reds and Danger within 600 ms", async (_, [before, start]) => {
    for (const [index, [target, kind]] of faults.entries()) {
      const at = start + index;
      const repairAt = at + 3000;
      const text = `seed ${index}; ${before}; ${at}ms fault ${target} ${kind}; ${repairAt}ms repair ${target}; ${again}`;
      const run = await work(site, text);
      const safeAt = at + LIMIT_MS;
      const what = `${target} ${kind}`;
      for (const t of [safeAt, ...run.changes(RED, safeAt, repairAt).map((event) => event.t)]) {
        expect(run.reds(t), `${what}, at ${t}`).toBe(order.roadSignals);
      }
      expect(run.at(signal, safeAt), what).not.toBe(proceed);
      const operatorActs = run.when(/^button\./, "pressed", repairAt);
      expect(run.changes(signal, safeAt, repairAt), what).toEqual([]);
      expect(run.changes(ANGLE, safeAt, operatorActs), what).toEqual([]);
    }
  });

  test.each(faults)("with the road open and clear, it reopens by itself after %s %s", async (target, kind) => {
    const run = await work(site, `1s fault ${target} ${kind}; 3s repair ${target}; 13s end`);
    expect([run.reds(2000), run.reds(13_000), run.changes(ANGLE)]).toEqual([order.roadSignals, 0, []]);
  });

  test("when a second failure cuts off news of the first, the reds show within 600 ms of the first", async () => {
    for (const [seed, afterMs] of [60, 100, 130, 250, 400, 470].entries()) {
      const second = seed % 2 ? "bus cut" : "node.control hang";
      const at = 1000 + seed * 17;
      const text = `seed ${seed}; ${at}ms fault node.south-right off; +${afterMs}ms fault ${second}; 2s end`;
      expect((await work(site, text)).reds(at + LIMIT_MS), text).toBe(order.roadSignals);
    }
  });

  test("with all power lost, the lamps are dark, the barriers hold and no train is let through", async () => {
    const run = await work(site, `${released(site)}; 40s fault power off; 50s repair power; 60s end`);
    expect([run.reds(40_100), run.reds(50_100), run.reds(60_000)]).toEqual([0, order.roadSignals, order.roadSignals]);
    expect(run.at(signal, 40_100)).not.toBe(proceed);
    expect(run.changes(ANGLE, 37_000)).toEqual([]);
  });

  test("light noise on the bus for half an hour does not close the road", async () => {
    const run = await work(site, "0s fault bus noisy; 30m console control link json");
    expect(run.changes(/^(road|alarm|node)\./).slice(0, 3)).toEqual([]);
    const { corrupt, foreign } = JSON.parse(run.printed[0].line);
    expect([corrupt > 1000, foreign]).toEqual([true, 0]);
  });

  test("a closure works through light noise", async () => {
    const run = await work(site, `0s fault bus noisy; ${released(site)}; 5m end`);
    expect(run.changes(signal).map(({ value }) => value)).toEqual([proceed]);
  });
});
