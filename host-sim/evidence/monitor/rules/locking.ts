import { signalledBothWays } from "../../../site/site.js";
import type { Fault } from "../faults.js";
import { TOGETHER_MS } from "../operator.js";
import type { Point } from "../points.js";
import { type Line, type Scene, SETTLED_MS, type Watcher } from "../scene.js";
import type { Sections } from "../track.js";
import { raiseObeyed } from "./opening.js";
import { mustSound } from "./silence.js";

const AUTO_RAISE_MS = 500;
/** As a train passes, its two inside sections each occupy and clear, and the exit section occupies. */
const CHANGES_IN_A_PASSAGE = 5;

/** What the last proceed aspect on a line commits the crossing to, and whether all that followed was regular. */
class Lock {
  /** The signal has shown proceed to the train with this number, counting from 1. */
  private train = 0;
  private changes = 0;
  private authorised = false;
  private readonly approach: Point;
  private readonly exit: Point;
  /** A signalled train has just gone by, alone and in good order. */
  passed = false;
  /** When something last happened on the line that a crossing could rightly want to wait out. */
  doubtedAt = -Infinity;
  /** A train has been on the approach while the lock held, and has not gone by. */
  awaited = false;

  constructor(
    private readonly scene: Scene,
    readonly line: Line,
    readonly sections: Sections,
  ) {
    this.approach = scene.points.get(`track.${line.id}.approach`);
    this.exit = scene.points.get(`track.${line.id}.exit`);
  }

  update(): void {
    const { now, site } = this.scene;
    const { signal, entered, cleared, inside } = this.line;
    if (entered.changed) {
      this.authorised = signal.became("danger") && inside.rose && inside.lastedMs > site.settings.sectionClear;
      this.changes = 0;
    }
    const changes = this.sections.each.filter(({ changed }) => changed).length;
    this.changes += changes + Number(this.exit.changed);
    const inOrder = this.changes === CHANGES_IN_A_PASSAGE && this.exit.value === "occupied" && !inside.on;
    this.passed = cleared.changed && this.authorised && inOrder;
    if (cleared.changed ? !this.passed : changes > 0 && !inside.on) this.doubtedAt = now;
    // A train that sets back past a signal leaves it off, and is still the train that it was off for.
    if (signal.value === "proceed" && (signal.changed || !inside.on)) this.train = Number(entered.value) + 1;
    if (this.passed) this.awaited = false;
    else this.awaited ||= this.approach.value === "occupied" && this.holds(site.settings.approachLock + SETTLED_MS);
  }

  /** The signal is off, or its driver may have seen it so and be unable to stop. */
  holds(lockMs: number): boolean {
    const { signal, cleared } = this.line;
    return signal.value === "proceed" || (Number(cleared.value) < this.train && signal.ageMs < lockMs);
  }
}

/** It falls due as a train goes by, and stays due until nothing bars it, or something cancels it. */
function autoRaise(scene: Scene, locks: readonly Lock[]): Watcher[] {
  const { site, road, barriers, operator, points, faults } = scene;
  const { approachLock, sectionClear } = site.settings;
  const rises = scene.rule("auto-raise", sectionClear + AUTO_RAISE_MS).timed("the barriers started up");
  const selected = points.get("switch.auto-raise");
  let passedAt = -Infinity;
  let cancelled = false;
  const watch = (): void => {
    if (locks.some(({ passed }) => passed) && barriers.secure.on && !road.sounding.on) passedAt = scene.now;
    const since = passedAt - TOGETHER_MS;
    const switchedOn = site.settings.autoRaise && selected.value !== "off" && selected.since < since;
    const cancels =
      Math.max(operator.lower.at, operator.stop.at, operator.local.since) > since ||
      operator.stopHeld.within(0) ||
      operator.local.on;
    const moved = barriers.roseAt >= passedAt || !barriers.secure.within(0);
    const stood = passedAt > -Infinity && scene.now - passedAt > sectionClear + SETTLED_MS;
    cancelled = operator.local.on && (cancelled || (switchedOn && stood && !moved));
    const regular = locks.every(
      ({ line, doubtedAt }) => line.entered.since < passedAt && doubtedAt < scene.open.since - approachLock,
    );
    // A lock that is only just running out may still be standing in the firmware.
    const free = locks.every(
      (lock) =>
        !lock.holds(approachLock + SETTLED_MS) &&
        !lock.awaited &&
        !lock.line.inside.on &&
        lock.line.route.value !== "set",
    );
    const due = switchedOn && !cancels && regular && faults.calm;
    rises.update(due && free, barriers.roseAt >= passedAt);
    if (moved || !due) passedAt = -Infinity;
  };
  return [watch, mustSound(scene, "an automatic raise that was cancelled", () => cancelled)];
}

export function watchLocking(scene: Scene, inside: (line: string) => Sections): Watcher[] {
  const { site, barriers, faults } = scene;
  const { approachLock, sectionClear } = site.settings;
  const locks = scene.lines.map((line) => new Lock(scene, line, inside(line.id)));
  const locked = scene.rule("raise-locked");
  const bothWays = signalledBothWays(site);
  /** A failure of another node leaves the control node knowing which signals have been off. */
  const forgets = ({ target, failedAt }: Fault): boolean =>
    failedAt >= scene.now - SETTLED_MS &&
    (/control|power|demand/.test(target) ||
      site.wires.some(({ name, node }) => name.startsWith("signal.") && node !== "control"));
  const watch = (): void => {
    for (const lock of locks) {
      lock.update();
      const { signal, inside } = lock.line;
      if (!faults.calm && (faults.recent.some(forgets) || signal.since > scene.open.since || inside.on))
        lock.doubtedAt = scene.now;
      // No train can be followed while another may still be lost on the same track.
      if (
        lock.line.cleared.changed &&
        (bothWays ? locks : [lock]).some(({ doubtedAt }) => doubtedAt > scene.open.since)
      )
        lock.doubtedAt = scene.now;
      if (scene.open.rose) lock.awaited = false;
    }
    if (barriers.startedUp) {
      const held = locks.find((lock) => lock.holds(approachLock));
      locked.check(!held, `the barriers rose with the ${held?.line.id} signal off or approach locked`);
    }
  };
  const waitedMs = approachLock + sectionClear + site.settings.recovery + 2 * SETTLED_MS;
  const free = (lock: Lock): boolean =>
    !lock.holds(approachLock + SETTLED_MS) &&
    scene.now - lock.doubtedAt > waitedMs &&
    !lock.line.inside.on &&
    lock.sections.clearFor(sectionClear + TOGETHER_MS);
  return [watch, ...autoRaise(scene, locks), raiseObeyed(scene, () => locks.every(free))];
}
