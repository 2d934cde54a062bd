import { signalledBothWays } from "../../../site/site.js";
import { TOGETHER_MS } from "../operator.js";
import type { Point } from "../points.js";
import { type Line, type Scene, SETTLED_MS, type Watcher } from "../scene.js";
import { GLIMPSE_MS, Occupancy } from "./sections.js";

/** Once `cause` has stood for `afterMs`, the alarm lamp must light, and any buzzer sound unless it has been acknowledged. */
export function mustSound(scene: Scene, what: string, cause: () => boolean, afterMs = 0): Watcher {
  const { points, operator, faults } = scene;
  const [lamp, buzzer] = [points.get("alarm.any"), points.get("panel.buzzer")];
  const told = scene
    .rule("nothing-silent")
    .oblige(`the operator was told of ${what}`, afterMs + SETTLED_MS, "alarm.any");
  const stands = points.flag();
  let owed = false;
  return () => {
    stands.set(cause());
    // The operator may have dealt with it in the same instant.
    const acted = Math.min(operator.lower.ageMs, operator.raise.ageMs) <= TOGETHER_MS;
    owed = (owed || stands.rose) && stands.on && !acted && faults.calm;
    const heard = buzzer.value !== "off" || operator.acknowledge.at > lamp.since - TOGETHER_MS;
    told.update(owed, lamp.on && heard);
    owed &&= !(lamp.on && heard);
  };
}

export function longClosure(scene: Scene): Watcher {
  const { open, site } = scene;
  return mustSound(scene, "a long closure", () => !open.on && open.ageMs > site.settings.longClosure + SETTLED_MS);
}

/** What the sections of a signalled line can read that no train running to its signal's order would make them. */
export function strangeOccupancy(scene: Scene, line: Line): Watcher[] {
  const { id, signal } = line;
  const [overrun, crossing, exit] = ["overrun", "crossing", "exit"].map((name) =>
    scene.points.get(`track.${id}.${name}`),
  );
  const goneMs = scene.site.settings.sectionClear + GLIMPSE_MS;
  const [inOverrun, onCrossing, inExit] = [overrun, crossing, exit].map((section) => new Occupancy(scene, section));
  const follow = (): void => {
    for (const occupancy of [inOverrun, onCrossing, inExit]) occupancy.update();
  };
  // A train that enters before the section counts as clear cannot be told from the one that was there.
  const fresh = ({ reads }: Occupancy): boolean => reads.on && reads.lastedMs > goneMs;
  const fromNowhere = (section: Occupancy, before: Point): boolean =>
    fresh(section) && before.value === "clear" && section.reads.since - before.since > goneMs;
  // On one track, the crossing section may only just have been cleared by a train that is taken for the other line's.
  const shared = scene.lines.flatMap((other) =>
    other !== line && signalledBothWays(scene.site) ? scene.points.get(`track.${other.id}.crossing`) : [],
  );
  const returned = (): boolean => shared.some(({ since }) => crossing.since - since <= goneMs);
  let enteredAt = Infinity;
  const vanished = (): boolean => {
    if (overrun.became("occupied")) enteredAt = scene.now;
    const seen = overrun.value === "clear" && overrun.since - enteredAt > GLIMPSE_MS;
    return (
      seen && crossing.value === "clear" && crossing.since < enteredAt - goneMs && scene.barriers.roseAt < enteredAt
    );
  };
  const overran = (): boolean =>
    fresh(inOverrun) &&
    signal.value === "danger" &&
    overrun.since - signal.since > SETTLED_MS &&
    line.entered.since === overrun.since;
  return [
    follow,
    mustSound(scene, `an overrun on the ${id} line`, overran),
    mustSound(scene, `a train that vanished on the ${id} line`, vanished, goneMs),
    mustSound(
      scene,
      `sections of the ${id} line occupied out of order`,
      () => (fromNowhere(onCrossing, overrun) && !returned()) || fromNowhere(inExit, crossing),
    ),
  ];
}
