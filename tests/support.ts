import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { PACKAGE_ROOT } from "../host-sim/base/files/package.js";
import { runScenario } from "../host-sim/evidence/run/run.js";
import { parseScenario } from "../host-sim/sim/scenario/parse.js";
import { loadProfile } from "../host-sim/site/boards/library.js";
import { loadSite, siteNames, sitePath } from "../host-sim/site/library.js";
import { parseSite } from "../host-sim/site/parse.js";

export const WIGWAG = join(PACKAGE_ROOT, "bin/wigwag.js");

const loaded = new Map();

export function siteNamed(name) {
  if (!loaded.has(name)) loaded.set(name, loadSite(name));
  return loaded.get(name);
}

/** Every shipped site, and those of some kinds. A site that is added joins each test that it suits. */
export const SITES = siteNames();
const ofKinds = (...kinds) => SITES.filter((name) => kinds.includes(siteNamed(name).kind));
export const SIGNALLED = ofKinds("signalled");
export const WITH_BARRIERS = ofKinds("signalled", "keyed");
export const WITH_GATES = ofKinds("gates");
export const TRAIN_WORKED = ofKinds("half-barriers", "locally-monitored", "stop-lights");

/** A shipped site with its file edited first. */
export function editedSite(name, edit) {
  return parseSite(edit(readFileSync(sitePath(name), "utf8")), `${name}.yaml`, loadProfile);
}

export const withOneChannel = (text) => text.replace(/^ {2}secondChannel: .*\n/m, "");
export const onA16 = (text) => `${withOneChannel(text)}\nboard: kc868-a16\ntrainingRig: true\n`;
/** A shipped site as it is wired with no second channel. */
export const oneChannel = (name) => editedSite(name, withOneChannel);

/** The same, with no cross-checks either. */
export function plainSite(name) {
  return editedSite(name, (text) => withOneChannel(text).replace("crossChecks: true", "crossChecks: false"));
}

const withLine = (text, after, line) => text.replace(after, `$&\n${line}`);
const station = (text) =>
  withLine(
    text,
    /^world:/m,
    "  approaches: { down: { length: 1600m, stop: { at: 300m, stands: 1m }, treadle: 290m } }",
  );

/** The options that no shipped site has, each as an edit of one that is shipped. */
const OPTIONS = {
  "no barriers": ["wallingford", (text) => text.replace(/^ {2}barriers: .*\n/m, "").replace(/barrier\.[a-z-]+, /g, "")],
  "no treadles": ["wallingford", (text) => text.replace(/^ {2}(treadles|plungers): .*\n/gm, "")],
  "axle counters": ["balnamore", (text) => withLine(text, /^equipment:/m, "  axleCounters: true")],
  "a station at half barriers": ["balnamore", station],
  "a timer at the station": [
    "lydney-bypass",
    (text) =>
      withLine(text, /^settings:/m, "  dwell: { down: 2m20s }")
        .replace("treadles: [up, down]", "treadles: [up]")
        .replace(/^ +treadle: 60m\n/m, ""),
  ],
};
export const OPTION_NAMES = Object.keys(OPTIONS);
export const siteWith = (option) => editedSite(...OPTIONS[option]);

/** Plays scenario text, whose lines may also be parted by semicolons, and gives the result with its trace. */
export async function play(siteOrName, text, engine?) {
  const site = typeof siteOrName === "string" ? siteNamed(siteOrName) : siteOrName;
  const { scenario } = parseScenario(text.replaceAll(";", "\n"), "test.scenario", () => site);
  const trace = [];
  const printed = [];
  const listener = { event: (event) => trace.push(event), console: (t, node, line) => printed.push({ t, node, line }) };
  const result = await runScenario(site, scenario, [listener], engine);
  const matches = (pattern, point) => (typeof pattern === "string" ? pattern === point : pattern.test(point));
  const changes = (pattern, from = 0, to = Infinity) =>
    trace.filter((event) => event.t > 0 && event.t >= from && event.t <= to && matches(pattern, event.point));
  return {
    ...result,
    trace,
    printed,
    changes,
    /** When a point first took a value, from a time on. */
    when: (pattern, value, from = 0) => changes(pattern, from).find((event) => event.value === value)?.t,
    at: (point, t) => trace.findLast((event) => event.point === point && event.t <= t)?.value,
    verdict: (rule) => result.verdicts.find((verdict) => verdict.rule === rule),
    /** Unmet expectations and broken rules, in words: compare with [] for a readable failure. */
    failures: [
      ...result.expectations.filter(({ met }) => !met).map(({ t, text, found }) => `${t}: ${text}: found ${found}`),
      ...result.verdicts.flatMap(({ rule, breaches }) =>
        breaches.filter(({ excuse }) => !excuse).map(({ t, text }) => `${t}: ${rule}: ${text}`),
      ),
    ],
  };
}

/** A folder that is removed when the test ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "wigwag-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs the built command line. */
export function wigwag(args, options = {}) {
  return spawnSync(process.execPath, [WIGWAG, ...args], { encoding: "utf8", maxBuffer: 1 << 28, ...options });
}
