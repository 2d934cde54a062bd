import fc from "fast-check";
import { stringify } from "yaml";
import { parseDuration } from "../../../host-sim/base/text/quantities.js";
import { equipmentOf } from "../../../host-sim/site/equipment.js";
import { firstScenario } from "../../../host-sim/site/first-scenario.js";
import { parseSite } from "../../../host-sim/site/parse.js";
import { siteSchema } from "../../../host-sim/site/schema.js";
import { CORNERS } from "../../sites/orders.js";

const one = fc.constantFrom;
const some = (...items) => fc.subarray(items);
const count = (min, max) => fc.noBias(fc.integer({ min, max }));
const named = (prefix, min, max) => count(min, max).map((n) => Array.from({ length: n }, (_, i) => `${prefix}${i}`));
const cited = (fields) => fc.record({ ...fields, paragraph: one("1") });
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const range = (...spans) => one(...spans).map(([min, max]) => ({ min, max, paragraph: "1" }));

// A setting at the end of its key's range is mostly outside the Order too, and is then moved to where the refusal says.
const ROAD = {
  order: {
    amber: cited({ about: one("2s", "3s", "4s", "8s") }),
    redBeforeDescent: range(["4s", "6s"], ["2s", "3s"], ["8s", "12s"]),
    descent: range(["6s", "10s"], ["3s", "5s"], ["10s", "20s"]),
    redsOut: cited({ when: one("before-45", "about-45", "before-raised") }),
    powerIndicator: cited({ shows: one("mains-available", "mains-failed", "standby-in-use") }),
    redsIndicator: cited({ needs: one("each-side", "each-signal") }),
  },
  equipment: {
    barriers: one(["north-left", "south-left"], CORNERS, [...CORNERS].reverse()),
    roadSignals: fc.tuple(named("north-", 1, 6), named("south-", 1, 6)).map((sides) => sides.flat()),
    pedestrianLights: fc.boolean(),
  },
  settings: {
    amber: one("1s", "30s"),
    redBeforeDescent: one("1s", "60s"),
    redsOutAngle: one(10, 75),
    night: maybe(one({ from: "22:00", to: "06:00" }, { from: "11:00", to: "12:01" })),
    slowRaise: one("5s", "2m"),
    unbidden: one("200ms", "2s"),
    flashesPerMinute: one(62, 88),
    about: one("100ms", "250ms", "1s"),
  },
};
const HAND = {
  order: { handSignal: maybe(cited({ from: some("west", "east") })) },
  boards: fc.record({ west: one([], ["5m"], ["200m"]), east: one([], ["25m"]) }),
};
const KINDS = {
  signalled: {
    order: { ...ROAD.order, overrun: maybe(cited({ sounders: fc.boolean(), lowering: one("by-hand", "barred") })) },
    equipment: {
      ...ROAD.equipment,
      lines: named("l", 1, 4),
      buttons: some("clear", "stop").map((more) => ["lower", "raise", ...more]),
      switches: some("local", "auto-lower", "auto-raise", "remote-danger"),
      cctv: fc.boolean(),
      alarms: some("dislocation", "mains", "reds", "slow-raise"),
    },
    settings: { ...ROAD.settings, autoRaise: fc.boolean(), wind: one("0s", "500ms", "1s"), approachLock: one("10s") },
    boards: one({}),
  },
  keyed: {
    order: { ...ROAD.order, ...HAND.order },
    equipment: {
      ...ROAD.equipment,
      buttons: some("stop").map((more) => ["lower", "raise", "clear", ...more]),
      gates: named("g", 0, 2),
    },
    settings: { ...ROAD.settings, raiseWait: one("1s", "10s") },
    boards: one({ west: ["100m", "25m"], east: ["60m", "5m"] }),
  },
  gates: { ...HAND, equipment: { gates: named("g", 1, 8) }, settings: {} },
  signs: { ...HAND, equipment: {}, settings: {} },
};

const draft = (kind) =>
  fc.record({
    name: one("any"),
    title: one("Any"),
    kind: one(kind),
    order: fc.record({ title: one("Any Order"), ...KINDS[kind].order }),
    equipment: fc.record(KINDS[kind].equipment),
    settings: fc.record({ ...KINDS[kind].settings, recovery: one("2s", "7s") }),
    world: fc.record({
      approach: one("20m", "200m", "1000m"),
      overrun: one("10m", "200m"),
      crossing: one("4m", "40m"),
      exit: one("10m", "200m"),
      barrierTravel: one("1s", "60s"),
      boards: KINDS[kind].boards,
    }),
  });

function shareOut(file, nodeCount, places) {
  const nodes = { control: [] };
  for (const [index, { name }] of equipmentOf(siteSchema.parse({ ...file, nodes })).entries()) {
    const node = places[index] % nodeCount === 0 ? "control" : `n${places[index] % nodeCount}`;
    nodes[node] = [...(nodes[node] ?? []), name];
  }
  const [other] = Object.keys(nodes).slice(1);
  if (nodes.control.length > 0) return nodes;
  const { [other]: control, ...rest } = nodes;
  return { ...rest, control };
}

/** Does what a refusal says, taking the nearer end of any range. Gives false if it offers nothing to do. */
function follow(message, { settings, equipment, world, nodes }) {
  const [, key, ...ends] = /(\w+) is \S+, but .* [Uu]se (\S+) to (\S+)\.$/m.exec(message) ?? [];
  const part = key === "barrierTravel" ? world : settings;
  if (key === "redsOutAngle") part[key] = Number(ends[Number(part[key] > ends[1])]);
  else if (key) part[key] = ends[Number(parseDuration(part[key]) > parseDuration(ends[1]))];
  else if (/slowRaise would/.test(message)) settings.slowRaise = /at least (\S+)\./.exec(message)[1];
  else if (/immediately: /.test(message)) settings.immediately = /immediately: (\S+)\./.exec(message)[1];
  else if (/Set settings.autoRaise/.test(message)) settings.autoRaise = true;
  else if (/Add clear/.test(message)) equipment.buttons = [...equipment.buttons, "clear"];
  else if (/no stop board/.test(message)) world.boards[/from the (\w+)/.exec(message)[1]] = ["25m"];
  else if (/before the CCTV picture/.test(message)) {
    const node = Object.keys(nodes).find((name) => nodes[name].includes("panel"));
    [nodes.control, nodes[node]] = [nodes[node], nodes.control];
  } else return false;
  return true;
}

function accepted(file) {
  for (let tries = 0; tries < 12; tries++) {
    const text = stringify(file, { aliasDuplicateObjects: false });
    try {
      return { text, site: parseSite(text, "any.yaml") };
    } catch (error) {
      if (/run out of pins|too much to do|too fast for that/.test(error.message)) return undefined;
      if (!follow(error.message, file)) throw error;
    }
  }
  throw new Error(`the advice never settles for ${JSON.stringify(file)}`);
}

/** A valid site of a kind, with any equipment on any of one to eight nodes, and its settings at their edges. */
export const anySite = (kind) =>
  fc
    .tuple(draft(kind), count(1, 8), fc.array(count(0, 839), { minLength: 48, maxLength: 48 }))
    .map(([shared, nodeCount, places]) => {
      const file = JSON.parse(JSON.stringify(shared));
      return accepted({ ...file, nodes: shareOut(file, nodeCount, places) });
    })
    .filter(Boolean);

/** The site's first scenario. Then a node fails and is repaired, and all of it is done again. */
export function twoTrains(site, seed, node, fault) {
  const once = firstScenario(site, "any.yaml").split("\n\n")[1].trim().split("\n");
  const times = [];
  for (const line of once) times.push(line.startsWith("+") ? times.at(-1) : parseDuration(line.split(" ")[0]));
  const endMs = times.at(-1) + 40_000;
  const again = once.map((line, index) => line.replace(/^\S+/, `${endMs + 30_000 + times[index]}ms`));
  const failure = [`${endMs}ms fault node.${node} ${fault}`, `+3s repair node.${node}`];
  return [`seed ${seed}`, ...once, ...failure, ...again].join("\n").replace(/(cleared) 1(?![\s\S]*cleared)/, "$1 2");
}
