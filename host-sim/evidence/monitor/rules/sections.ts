import { FAIL_SAFE_MS } from "../faults.js";
import { TOGETHER_MS } from "../operator.js";
import type { Flag, Point } from "../points.js";
import type { Scene, Watcher } from "../scene.js";
import type { Sections } from "../track.js";

/** A reading that is shorter than this may fall between two scans. */
export const GLIMPSE_MS = 100;

/** A contact that opens for less than two scans is taken for bounce. */
const UNSEEN_MS = 40;

/** A section as a crossing must take it: occupied at once, and clear only after reading so without a break. */
export class Occupancy {
  readonly reads: Flag;

  constructor(
    private readonly scene: Scene,
    private readonly section: Point,
  ) {
    this.reads = scene.points.flag();
  }

  update(): void {
    this.reads.set(this.section.value === "occupied");
  }

  /** The crossing has had time to learn of an occupancy that it must still count. */
  get counts(): boolean {
    const { site, faults, now } = this.scene;
    const { on, ageMs, lastedMs } = this.reads;
    const reactionMs = site.settings.immediately + GLIMPSE_MS + faults.graceMs(now);
    if (on) return ageMs > reactionMs;
    return ageMs < site.settings.sectionClear - GLIMPSE_MS && lastedMs > reactionMs;
  }
}

/**
 * No rise starts over a section that counts as occupied. The one way out is sealed: 'raise' at the crossing, with the
 * maintenance key, over a section that has read occupied for as long as the signals must have been at Danger.
 */
export function raiseOverSections(scene: Scene, sections: readonly Sections[], atTheCrossing: () => boolean): Watcher {
  const { site, points, barriers, operator, lines } = scene;
  const rule = scene.rule("raise-sections-clear");
  const key = points.get("switch.maintenance");
  const longMs = site.settings.approachLock - TOGETHER_MS;
  const all = sections
    .flatMap(({ each }) => each)
    .map((it) => ({ occupancy: new Occupancy(scene, it), overridden: false }));
  return () => {
    const sealed =
      operator.raise.ageMs <= TOGETHER_MS &&
      (key.on || key.ageMs <= TOGETHER_MS) &&
      atTheCrossing() &&
      lines.every(({ signal }) => signal.value !== "proceed" && signal.ageMs > longMs);
    for (const each of all) {
      const { occupancy } = each;
      occupancy.update();
      if (occupancy.reads.rose || barriers.falling) each.overridden = false;
      // The key, like a button, acts only on a fresh turn.
      each.overridden ||= sealed && key.since > occupancy.reads.since - TOGETHER_MS && occupancy.reads.onFor(longMs);
    }
    if (!barriers.startedUp) return;
    const barred = all.some(({ occupancy, overridden }) => occupancy.counts && !overridden);
    rule.check(!barred, "a barrier started up over a section that had not been clear for long enough");
  };
}

export function releaseOverSections(scene: Scene, inside: (line: string) => Sections): Watcher {
  const rule = scene.rule("release-sections-clear");
  const lines = scene.lines.map((line) => ({
    line,
    own: inside(line.id).each.map((it) => new Occupancy(scene, it)),
    proceed: scene.points.flag(),
    putBack: rule.oblige(`the ${line.id} signal, which a welded release had cleared, was back at Danger`, FAIL_SAFE_MS),
  }));
  return () => {
    for (const { line, own, proceed, putBack } of lines) {
      proceed.set(line.signal.value === "proceed");
      for (const occupancy of own) occupancy.update();
      if (line.signal.became("danger")) putBack.forbid(false);
      if (!proceed.rose || proceed.lastedMs < UNSEEN_MS) continue;
      const occupied = own.some(({ counts }) => counts);
      if (occupied && line.welded()) putBack.forbid(true);
      else rule.check(!occupied, `the ${line.id} signal cleared over an occupied section`);
    }
  };
}
