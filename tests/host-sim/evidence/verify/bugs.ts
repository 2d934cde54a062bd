import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { plant } from "../../../plant.js";
import { scratch, wigwag, withOneChannel } from "../../../support.js";

const bug = (
  what,
  site,
  breaks,
  file,
  from,
  to,
  { quick = false, replays = true, treadles = true, only = "One train", also = [] } = {},
) => ({
  what,
  site,
  breaks,
  change: { file: `${file.startsWith("checker/") ? "runtime/vital" : "sequencer"}/${file}.js`, from, to },
  also,
  quick,
  replays,
  treadles,
  only,
});

/**
 * Bugs that `wigwag verify` must find. `quick` ones run with the unit tests. `replays`: it must write a scenario.
 * `only` names the searches that are made, to save time: with "" they all are. `also` takes out a later defence that would hide the bug in the simulator.
 */
// biome-ignore format: a bug a row
export const BUGS = [
  // In the simulator the barrier's own permit still holds the signal at Danger, so no scenario can fail.
  bug("a dislocated boom counts as down", "bench", "release-when-down", "parts/road/barriers", "seated & intact", "seated", { replays: false, only: "north-left at every cam" }),
  bug("'crossing clear' is not needed", "bench", "release-after-clear", "kinds/signalled/interlocking", "closedRefusal(crossing, settings.crossingClear)", "closedRefusal(crossing, false)", { quick: true }),
  bug("remote Danger is ignored", "colthrop", "release-permitted", "kinds/signalled/interlocking", "inputs.remoteDanger", "false", { only: "Every button" }),
  bug("a cleared signal is not noticed", "bench", "raise-signal-off", "parts/track/railway", "releases | (everyOf(lines.length) & ~inputs.lines.signalAtDanger)", "0"),
  bug("the approach lock lets go 10 s early", "bench", "raise-approach-locked", "parts/track/line", "if (line.approachLockMs > 0)", "if (line.approachLockMs > 10000)", { replays: false }),
  bug("there is no approach lock", "bench", "raise-approach-locked", "parts/track/line", "if (line.approachLockMs > 0)", "if (false)", { quick: true }),
  // No signal is released over an occupied section, so this bug shows only when the earlier train is hidden.
  bug("an earlier train frees the next one's lock", "bench", "raise-approach-locked", "parts/track/line", "passed && line.lockTaken", "passed", { replays: false, only: "overrun blind, with two" }),
  bug("passage is proved at any pace, so a dip of the track circuits passes for a train", "bench", "raise-approach-locked", "parts/track/follow", " || way.paceMs > 0", "", { only: "" }),
  bug("a section counts as clear at once", "bench", "raise-train-inside", "parts/track/section", "reading || section.clearingMs > 0", "reading || (section.clearingMs > 0 && !(section.detectors & 0xf000))", { only: "for a moment" }),
  bug("a restart forgets the approach lock", "bench", "raise-approach-locked", "parts/track/railway", "&& railway.restarted", "&& false"),
  bug("the approach lock runs on through a failure", "bench", "raise-approach-locked", "parts/track/railway", "lines[index].approachLockMs > 0", "false", { replays: false }),
  bug("a signal clears over an occupied section", "bench", "release-line-clear", "parts/track/railway", "if (trainDetected(way))", "if (false)"),
  bug("a lifted barrier calls for no fresh look", "reigate", "release-after-look", "kinds/signalled/protection", "lifted || ", "", { only: "north-left at every cam" }),
  bug("the keyholder need not wait", "colthrop", "override-sealed", "parts/track/section", " && section.stuckMs === 0", "", { only: "any sections stuck" }),
  bug("local control overrides without the key", "colthrop", "override-sealed", "kinds/signalled/operator", "mayOverride(crossing, inputs)", "inputs.local", { only: "any sections stuck" }),
  bug("a train on the crossing does not bar a raise", "dunmere", "raise-train-inside", "kinds/keyed", "if (overriding)", "if (tracks[0].crossing.occupied)", { replays: false }),
  bug("a vanished train does not bar a raise", "bench", "raise-train-inside", "parts/track/trains", "track.vanishedMs === 0 ||", "true ||", { only: "crossing blind, with one" }),
  bug("the raise does not wait for a driver", "dunmere", "raise-wait", "kinds/keyed", "!crossing.trainExpected", "true"),
  bug("the amber counts as red time", "bench", "red-before-descent", "parts/road/closure", "closure.sounding && redsDemanded(closure)", "closure.sounding", { quick: true }),
  bug("the right pair does not wait", "reigate", "left-before-right", "parts/road/road", "phase === Phase.loweringRight", "phase === Phase.loweringRight || phase === Phase.loweringLeft"),
  bug("an overrun lowers the barriers", "sunningdale", "descent-ordered", "kinds/signalled/protection", "crossing.overrun = true;", "crossing.overrun = true; if (closure.phase === Phase.open) return enter(closure, Phase.warning);"),
  bug("automatic lowering undoes a raise", "egham", "descent-ordered", "kinds/signalled/automatic", "!crossing.autoLowerSuspended", "true", { replays: false }),
  bug("an overrun is ignored", "colthrop", "overrun-reds", "kinds/signalled/protection", "settings.overrunReds", "false"),
  bug("the reds go out as the barriers leave the road", "bench", "reds-until-rising", "parts/road/closure", "barriers.allHigh", "!barriers.allDown", { replays: false }),
  bug("one red each side gives the white", "dunmere", "white-proved", "kinds/keyed", "reds.litEachSignal", "reds.litEachSide", { only: "reds of north-left" }),
  // In the simulator that node's permit opens, and puts the signal back.
  bug("a failed node is ignored once lowered", "reigate", "fail-safe", "parts/road/road", "if (!inputs.healthy)", "if (!inputs.healthy && road.closure.phase !== Phase.lowered)", { replays: false }),
  bug("the road opens as the white goes out", "wallingford", "train-warned", "kinds/locally-monitored", "crossing.timeOutMs > 0 || crossing.whiteOutMs > 0", "crossing.timeOutMs > 0", { replays: false }),
  bug("a train that follows onto an approach is forgotten with the first", "balnamore", "road-closes", "parts/track/follow", "way.onRoad = false;", "if (way.tail) way.timedOut = true; way.onRoad = false;", { only: "Two trains", replays: false }),
  bug("the memory of direction never lapses", "balnamore", "road-closes", "parts/track/follow", "countWhile(lingers && !near.change,", "countWhile(false,", { only: "sets back", replays: false }),
  // A strike-in's treadle covers this one.
  bug("a train that leaves a stuck crossing section is taken to be coming", "balnamore", "road-closes", "parts/track/follow", "way.onRoad && (held || track.followed)", "way.onRoad", { only: "crossing stuck", treadles: false }),
  bug("barriers that a loss of power has stranded leave the road open", "wallingford", "strike-in", "kinds/locally-monitored", " && !crossing.stranded);", ");", { only: "up-contact stuck-on, and losses", replays: false }),
  bug("with treadles alone, the white does not wait", "open-crossing", "drivers-white", "kinds/locally-monitored", "!strikeOut && entered !== Entry.none", "(strikeOut || entered !== Entry.none)", { replays: false }),
  bug("the warning waits for the crossing section", "wallingford", "strike-in", "kinds/locally-monitored", "if (crossing.trainDue ||", "if (crossing.trainOnCrossing ||", { replays: false }),
  bug("a train on the crossing gets only the amber", "balnamore", "reds-under-train", "parts/train-worked/train-worked", "crossing.trainOnCrossing && closure.phase === Phase.amber", "false", { replays: false }),
  bug("the outer section holds nothing", "lissue", "another-train", "parts/train-worked/train-worked", "crossing.trainNear || crossing.keptDown", "crossing.keptDown", { only: "each of up and down", replays: false }),
  bug("half barriers fall as the train strikes in", "lissue", "fall-warned", "parts/train-worked/train-worked", "lower(closure, settings, crossing.barriers, 0);", "enter(closure, Phase.loweringLeft);", { replays: false }),
  bug("half barriers rise from half way", "balnamore", "both-down-first", "parts/train-worked/train-worked", "!settings.bothDownFirst", "true", { replays: false }),
  bug("half barriers ignore a dark signal", "lissue", "dark-signal", "kinds/half-barriers", "signalDark(crossing) && ", "false && ", { only: "reds of north-left", replays: false }),
  bug("watched barriers come down behind a dark signal", "wallingford", "dark-signal", "kinds/locally-monitored", "stayUp && ", "false && ", { only: "reds of north-left", replays: false }),
  bug("the white shows before the barriers have started", "wallingford", "drivers-white", "kinds/locally-monitored", "inputs.barriers.up", "false", { replays: false }),
  bug("both signals of one track may be off", "cullybackey-north", "opposing-signals", "parts/track/railway", "other.released || other.signalOff", "false", { only: "each of up and down", also: [{ file: "runtime/vital/guard.js", from: "policy.bothWays", to: "false" }] }),
  bug("a train that is leaving one track is taken to be coming back", "foxfield", "gates-held-for-climb", "parts/track/follow", "train === Train.coming && !approaching(opposite)", "!approaching(opposite)", { only: "crossing stuck", replays: false }),
  bug("full barriers come down behind a dark signal", "cullybackey-north", "dark-signal", "kinds/signalled/failures", "!reds.litEachSignal", "false", { only: "reds of north-left" }),
  bug("a signal clears with the gates unlocked", "foxfield", "release-gates-locked", "kinds/interlocked-gates", "return crossing.gatesLocked ?", "return inputs.gates[0].forTrain ?", { only: "Gates worked", replays: false }),
  bug("the key frees the gates at once", "foxfield", "gates-held", "kinds/interlocked-gates", "&& crossing.dangerMs === 0", ""),
  bug("the gates are freed under a climbing train", "foxfield", "gates-held-for-climb", "kinds/interlocked-gates", "crossing.summit.climbing ? Refusal.trainClimbing", "false ? Refusal.trainClimbing"),
  bug("contradictory gate contacts are believed", "tresarrett", "gates-proved", "parts/road/gates", "!gate.suspect", "true", { only: "Gate north" }),
  bug("the last gate is not proved", "poleys-bridge", "gates-proved", "parts/road/gates", "locked &&= ", "locked &&= index === gates.length - 1 || ", { quick: true, only: "Gates worked" }),
  bug("a missing hand signal goes unreported", "st-annes", "irregular-passage", "parts/operator/hand-working", "!signalled", "false"),
  bug("a train is forgotten while its section is occupied", "st-annes", "assertions-hold", "parts/track/follow", "if (change & Change.cleared)", "if (change & Change.rose)", { only: "either way", replays: false }),
  bug("a signal that was put back clears again by itself", "sunningdale", "stays-back", "parts/track/railway", "has(putBack, line)", "false", { replays: false, only: "in wind, with a train" }),
  bug("a treadle starts no warning", "balnamore", "road-closes", "parts/track/treadles", "else if (treadle?.reading || ", "else if (", { replays: false, only: "approach blind, with one" }),
  bug("a white does not wait for a train that starts from rest", "lydney-bypass", "drivers-white", "kinds/locally-monitored", "if (crossing.whiteWaitMs > 0)", "if (false)", { replays: false }),
  bug("a key that was left on frees the gates", "foxfield", "gates-held", "parts/track/follow", "railway.key = Key.leftOn;", "{}", { replays: false }),
  bug("the checker has no approach lock", "reigate", "checker-alone", "checker/locking", "line.lockMs > 0 || line.inside", "line.inside", { only: "checker alone", replays: false, quick: true }),
  bug("the checker leaves half barriers held up", "lissue", "checker-alone", "checker/warning", "aloft ? Relay.hold : 0", "Relay.hold", { only: "checker alone", replays: false }),
  bug("no train frees the checker's lock", "reigate", "checker-never-hinders", "checker/locking", "line.taken && !onRoad", "false", { only: "checker beside", replays: false }),
  bug("the approach lock never runs down", "bench", "road-reopens", "parts/track/line", "countDown(line.approachLockMs, elapsedMs)", "line.approachLockMs"),
  bug("stop lights forget a train that is lost", "footpath", "train-warned", "kinds/stop-lights", "trainOnTrack(track) ? Shows.train : 0", "0", { replays: false, only: "track.down.approach blind" }),
  bug("the green comes back with a train in the exit section", "footpath", "green-proved", "kinds/stop-lights", "Shows.trainNear : Shows.train", "Shows.trainNear : 0", { replays: false }),
  bug("the green comes back for a moment between two trains", "footpath", "another-train", "kinds/stop-lights", "|| near ||", "||", { replays: false, only: "Two trains" }),
  bug("stop lights go out before their time", "footpath", "lights-out", "kinds/stop-lights", "crossing.standMs > 0 ? Phase.lowered", "!stands ? Phase.lowered", { replays: false }),
  bug("a signal clears with no scan", "obstacle-detection", "release-unobstructed", "kinds/signalled/interlocking", "crossing.scanMs === 0", "true", { replays: false, only: "An obstacle at any moment, with a train" }),
  bug("one detector's word is taken for both", "obstacle-detection", "way-out", "parts/road/obstacles", "clear === detectors.all", "clear !== 0", { replays: false, only: "detector.second blind" }),
  bug("a suspect gate is never believed again", "tresarrett", "recovers", "parts/road/gates", "gate.suspect = false", "{}", { replays: false, only: "Gate north" }),
];

/** Plants a bug, and checks that it is found, and that its scenario fails with the bug and passes without it. */
export function expectFound({ site, breaks, change, also, replays, treadles, only }) {
  const bin = plant([change, ...also]);
  const cwd = scratch();
  const planted = (...args) => spawnSync(process.execPath, [bin, ...args], { encoding: "utf8", cwd });
  // In the simulator the second channel would hide most bugs of the first, so no scenario could fail.
  const text = withOneChannel(readFileSync(`sites/${site}.yaml`, "utf8"));
  writeFileSync(join(cwd, "plain.yaml"), treadles ? text : text.replace(/^ {2}treadles: .*\n/m, ""));
  const { status, stdout, stderr } = planted("verify", replays ? "plain.yaml" : site, "--only", only, "--json");
  expect(status, stderr).toBe(1);
  const [{ ok, failure, claims }] = JSON.parse(stdout).sites;
  const story = failure.events.join("\n");
  expect([ok, failure.property], story).toEqual([false, breaks]);
  expect(claims.filter((claim) => claim.status === "proved")).toEqual([]);
  if (replays) {
    expect(failure.scenario, story).toBe(`verify-${site}.scenario`);
    expect(planted("run", failure.scenario).status).toBe(1);
    const sound = wigwag(["run", join(cwd, failure.scenario)]);
    expect(sound.status, sound.stdout).toBe(0);
  }
  return failure;
}
