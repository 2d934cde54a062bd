import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { loadScenario } from "../../../../host-sim/sim/scenario/library.js";
import { parseScenario } from "../../../../host-sim/sim/scenario/parse.js";
import { controlPoints, lineNames, nodeNames, switchNames } from "../../../../host-sim/site/site.js";
import { faultTargets } from "../../../../host-sim/site/vocabulary.js";
import { Session } from "../../../../host-sim/view/panel/session.js";
import { play, SITES, siteNamed } from "../../../support.js";

function open(siteName, scenario?) {
  const trace = [];
  const session = new Session({ siteName, site: siteNamed(siteName), scenario }, (event) => trace.push(event));
  return { session, trace };
}

/** Does actions and waits, such as `work(session, "press lower", 30_000)`. */
function work(session, ...steps) {
  for (const step of steps) typeof step === "number" ? session.advance(step) : session.act(step);
}

function actionsAt(site) {
  const presses = Object.entries(controlPoints(site)).flatMap(([at, names]) =>
    names.map((it) => `press ${it} at ${at}`),
  );
  const moves = ["unlock", "for-train", "for-road", "lock"];
  return fc.oneof(
    fc.constantFrom(...presses),
    fc.constantFrom(
      ...switchNames(site).flatMap((name) => [`switch ${name} on`, `switch ${name} off`]),
      ...lineNames(site).flatMap((line) => [`train ${line} 90mph 50m unbraked`, `train ${line}`, `halt ${line}`]),
      ...site.equipment.lines.map((line) => `route ${line} set`),
      ...site.equipment.gates.flatMap((gate) => moves.map((move) => `gate ${gate} ${move}`)),
      ...nodeNames(site).map((node) => `console ${node} status`),
    ),
    fc.constantFrom(
      ...[...faultTargets(site)].flatMap(([target, kinds]) => [`fault ${target} ${kinds[0]}`, `repair ${target}`]),
    ),
  );
}

describe("a saved session", () => {
  test.each(SITES)("replays to the same trace and verdicts at %s", async (name) => {
    const steps = fc.array(fc.tuple(actionsAt(siteNamed(name)), fc.constantFrom(0, 1, 20, 333, 2500, 9000)), {
      minLength: 10,
      maxLength: 20,
    });
    const property = fc.asyncProperty(steps, async (pairs) => {
      const { session, trace } = open(name);
      for (const step of [...pairs.flat(), 1000]) {
        work(session, step);
        session.verdicts();
      }
      const replay = await play(name, session.saved());
      expect(replay.trace).toEqual(trace);
      // The page has not yet judged its present millisecond.
      const judged = await play(name, session.saved().replace(/\S+\s+end\n/, `${session.now - 1}ms end`));
      expect(session.verdicts()).toEqual(judged.verdicts);
    });
    await fc.assert(property, { seed: 7, numRuns: 2 });
  });

  test("would show a difference: one action a millisecond late changes the trace", async () => {
    const { session, trace } = open("reigate");
    work(session, 1000, "press lower", 2000);
    expect((await play("reigate", session.saved())).trace).toEqual(trace);
    expect((await play("reigate", session.saved().replace(/^1s /m, "1001ms "))).trace).not.toEqual(trace);
  });

  test("keeps the seed, clock and uptime of a scenario that the user joined in", async () => {
    const text =
      "seed 99\nstart 2026-10-25 01:30 GMT\nuptime 24d20h\n1s press lower at west\n2s switch key-west on\n5s end";
    const { scenario } = parseScenario(text, "night.scenario", () => siteNamed("dunmere"));
    const { session, trace } = open("dunmere", scenario);
    work(session, 3000, "press lower at west", 60_000);
    expect([session.now, session.playing]).toEqual([5000, false]);
    work(session, 4000);
    expect(session.saved()).toContain("seed 99\nstart 2026-10-25 01:30:00 GMT\nuptime 596h\n");
    expect(session.value("sounder.north")).toBe("reduced");
    expect((await play("dunmere", session.saved())).trace).toEqual(trace);
  });

  test("can be replayed when nothing was done", async () => {
    expect((await play("egham", open("egham").session.saved())).endMs).toBe(0);
  });
});

test("a scenario that is played in slices meets its expectations", () => {
  const { scenario } = loadScenario("poleys-bridge/one-train");
  const { session } = open("poleys-bridge", scenario);
  while (session.playing) session.advance(137);
  const expected = scenario.steps.filter(({ action }) => action.do === "expect");
  expect(session.expectations.map(({ met }) => met)).toEqual(expected.map(() => true));
});

test.each([
  ["sunningdale", ["press clear", 200], "‘clear’ was refused: the barriers are not all proved down."],
  [
    "reigate",
    ["route up set", "press lower", 30_000, "press raise"],
    "‘raise’ was refused: the signal is not at Danger.",
  ],
  ["egham", ["press lower at local"], "‘lower’ was refused: local control is not switched on."],
  ["dunmere", ["press lower at east"], "‘lower’ was refused: the key at that control point is off."],
  ["tresarrett", ["gate north for-train"], "the gate is locked, so it does not move"],
])("at %s, %j gives its reason within 200 ms, until the next action", (name, steps, reason) => {
  const { session } = open(name);
  work(session, ...steps, 200);
  expect(session.notice.text).toContain(reason);
  work(session, "switch maintenance on", 1000);
  expect(session.notice).toBeUndefined();
  expect(session.log.filter(({ kind }) => kind === "note").length).toBe(1);
});

test("each node's link is shown as that node sees it", () => {
  const { session } = open("reigate");
  const links = () => ["control", "north-left", "south-left"].map((node) => session.nodes.link(node).text);
  expect(links()).toEqual(["hears 5 of 5", "linked", "linked"]);
  work(session, "fault node.north-left unplugged", "fault node.south-left off", 1000);
  expect(links()).toEqual(["hears 3 of 5", "link lost", "not running"]);
});

test("a console shows what was typed, and then the node's reply", () => {
  const { session } = open("egham");
  work(session, "console north-left status", 3000);
  const [typed, ...reply] = session.consoles.get("north-left");
  expect(typed).toBe("north-left> status");
  expect(reply.join("\n")).toMatch(/egham/i);
  expect(session.consoles.has("control")).toBe(false);
});

test.each(["press clear", "end", "expect panel.raised on", "press lower\n1s press raise", "train up 0mph"])(
  "%j is refused at Reigate, and is not saved",
  (text) => {
    const { session } = open("reigate");
    const before = session.saved();
    expect(() => session.act(text)).toThrow();
    expect(session.saved()).toBe(before);
  },
);

test("a refusal's notice goes when the road reopens", () => {
  const { session } = open("reigate");
  work(session, "press lower", 30_000, "press raise", 1000, "press lower at local", 200);
  expect(session.notice.text).toContain("refused");
  work(session, 15_000);
  expect(session.notice).toBeUndefined();
});

test("a failure is explained, and so is a driver's lack of a white", () => {
  const { session } = open("wallingford");
  expect(session.nodes.trouble()).toBeUndefined();
  work(session, "fault mains off", 2000, "train up", 1000);
  const said = new Set();
  for (let second = 0; second < 60; second++) said.add(work(session, 1000) ?? session.nodes.trouble());
  expect([...said].join()).toMatch(/The up driver has no white: [^,]*(main|power|supply)/);
  work(session, "fault node.control off", 1000);
  expect(session.nodes.trouble()).toContain("fail-safe");
});

test("the waiting alarm is shown although it has no wire", () => {
  const { session } = open("egham");
  work(session, "press lower", 12_000);
  expect(session.nodes.waiting).toBe(false);
  work(session, "fault node.north-left off", 2000, "repair node.north-left", 20_000);
  expect([session.nodes.waiting, session.nodes.trouble()]).toEqual([true, expect.stringContaining("waiting for you")]);
});
