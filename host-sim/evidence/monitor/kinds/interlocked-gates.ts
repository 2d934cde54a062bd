import { signalledBothWays } from "../../../site/site.js";
import { TOGETHER_MS } from "../operator.js";
import type { Flag } from "../points.js";
import { releaseOverSections } from "../rules/sections.js";
import { oneWayAtATime } from "../rules/signals.js";
import { strangeOccupancy } from "../rules/silence.js";
import { type Scene, SETTLED_MS, type Watcher } from "../scene.js";
import { Sections } from "../track.js";
import { protectingGates } from "./hand-worked.js";

/** How long a signal, or an electric lock, may take to answer. */
const ANSWER_MS = 300;

/** A signal is off only with every gate closed and locked across the road, and clears once they are. */
function signals(scene: Scene, gatesSet: Flag, quiet: Flag): Watcher {
  const { lines } = scene;
  const rule = scene.rule("release-gates-locked");
  const replaced = rule.oblige("the signals were at Danger, with a gate not set and locked", ANSWER_MS);
  const clears = scene.rule("signal-clears", SETTLED_MS).timed("a signal cleared");
  return () => {
    const anyOff = lines.some(({ signal }) => signal.value === "proceed");
    for (const { id, signal } of lines) {
      if (signal.became("proceed"))
        rule.check(gatesSet.within(ANSWER_MS), `the ${id} signal cleared with a gate not locked for it`);
    }
    replaced.forbid(anyOff && !gatesSet.on);
    const settled = quiet.onFor(scene.site.settings.sectionClear);
    clears.update(gatesSet.on && settled && lines.some(({ route }) => route.value === "set"), anyOff);
  };
}

/** The electric lock holds the gates for a signal, for a train inside one, and for a train that is climbing. */
function electricLock(scene: Scene, quiet: Flag): Watcher {
  const { site, lines, points } = scene;
  const { approachLock, sectionClear } = site.settings;
  const rule = scene.rule("gates-held");
  const held = rule.oblige(
    "the electric lock held the gates, with a signal off or locked, or a train inside",
    ANSWER_MS,
  );
  const summit = scene.rule("summit").oblige("the electric lock held the gates for a climbing train", ANSWER_MS);
  const freed = scene.rule("gates-freed", sectionClear + SETTLED_MS).timed("the gates were freed");
  const each = (field: string) => site.equipment.gates.map((id) => points.get(`gate.${id}.${field}`));
  const [locks, positions] = [each("electric-lock"), each("position")];
  const [key, climber] = [points.get("switch.maintenance"), points.get(`train.${lines[0].id}`)];
  const top = points.get("track.summit");
  const trains = lines.map(({ id }) => points.get(`train.${id}`));
  /** For each line, the number of the train that its signal last showed proceed to. */
  const signalled = lines.map(() => 0);
  let [climbing, fresh] = [false, false];
  let doubtedAt = -Infinity;
  return () => {
    lines.forEach(({ signal, entered, inside }, index) => {
      // A train that sets back past a signal leaves it off, and is still the train that it was off for.
      if (signal.value === "proceed" && (signal.changed || !inside.on)) signalled[index] = Number(entered.value) + 1;
    });
    const locked = (lockMs: number): boolean =>
      lines.some(
        ({ signal, cleared }, index) =>
          signal.value === "proceed" || (Number(cleared.value) < signalled[index] && signal.ageMs < lockMs),
      );
    const normal = positions.every(({ value }) => value === "for-road");
    climbing = (climbing || lines[0].cleared.changed) && climber.value === "leaving" && !normal;
    const atDanger = lines.every(
      ({ signal }) => signal.value !== "proceed" && signal.ageMs > approachLock - TOGETHER_MS,
    );
    // The key, like a button, acts only on a fresh turn.
    if (key.became("on")) fresh = true;
    else if (
      key.ageMs > TOGETHER_MS &&
      lines.some(({ entered, signal }) => entered.changed || signal.became("proceed"))
    )
      fresh = false;
    const keyed = atDanger && fresh && (key.on || key.ageMs <= ANSWER_MS);
    const holding = locks.every(({ value }) => value !== "free");
    held.update(!keyed && (locked(approachLock - TOGETHER_MS) || lines.some(({ inside }) => inside.on)), holding);
    summit.update(!keyed && climbing && site.order.summit !== undefined, holding);

    // Only a closure in which every train ran forwards, to its signal, and with nothing failed, must end by itself.
    const unsignalled = lines.some(({ entered, signal }) => entered.changed && !signal.became("danger"));
    const turnedBack = trains.some(
      (it) => it.changed && ORDER.indexOf(it.value) !== (ORDER.indexOf(it.before) + 1) % 5,
    );
    // One that comes back from short of the summit may have left a part of itself on the gradient.
    const fellShort = site.order.summit && climber.became("none") && top.since < lines[0].cleared.since;
    if (unsignalled || turnedBack || fellShort || !scene.faults.calm) doubtedAt = scene.now;
    const regular = doubtedAt < scene.open.since - 2 * approachLock;
    const idle = quiet.on && lines.every(({ route }) => route.value !== "set") && !locked(approachLock + SETTLED_MS);
    freed.update(regular && idle && !normal && trains.every(({ value }) => value === "none"), !holding);
  };
}

/** The places of a train that runs forwards and alone, in turn. */
const ORDER: readonly unknown[] = ["none", "approaching", "past-signal", "on-crossing", "leaving"];

export function interlockedGates(scene: Scene): Watcher[] {
  const { site, points, lines, faults } = scene;
  const inside = (line: string): Sections => Sections.named(points, `${line}.overrun`, `${line}.crossing`);
  const all = Sections.named(points, ...lines.flatMap(({ id }) => [`${id}.overrun`, `${id}.crossing`, `${id}.exit`]));
  const gatesSet = points.flag();
  /** Every section inside the signals reads clear, and nothing has failed. */
  const quiet = points.flag();
  return [
    () => quiet.set(!all.occupied && faults.calm),
    ...protectingGates(scene, gatesSet),
    signals(scene, gatesSet, quiet),
    electricLock(scene, quiet),
    releaseOverSections(scene, inside),
    ...(signalledBothWays(site) ? [oneWayAtATime(scene)] : []),
    ...lines.flatMap((line) => strangeOccupancy(scene, line)),
  ];
}
