import { formatDuration } from "../../../base/text/quantities.js";
import { driverLamps, hasGravityBarriers, hasSignals, lineNames } from "../../../site/site.js";
import type { Had, Owed } from "../arrivals.js";
import { LOWERED_DEGREES } from "../barriers.js";
import { sectionsBeyond } from "../rules/doubts.js";
import type { Scene } from "../scene.js";
import { Unbroken } from "../unbroken.js";

/** The dark half of a flash, at the slowest rate, which is all that a signal with one red dead shows between flashes. */
const FLASH_MS = 500;
/** What a contact and the bus may add to `immediately`, and what the slowest flash erase may add to that. */
const NEWS_MS = 200;
const ERASE_MS = 500;

/** The road's warning as its users see it, and as they would have with every lamp and supply sound. */
class Warning {
  readonly seen: Unbroken;
  readonly asked: Unbroken;
  /** What last hid a warning that may have been asked for. */
  hiddenBy = "";

  constructor(private readonly scene: Scene) {
    const { site, road } = scene;
    const limping = (): boolean => road.signals.some(({ lamps }) => lamps[1].mute || lamps[2].mute);
    const gapMs = (): number => site.settings.immediately + (limping() ? FLASH_MS : 0);
    [this.seen, this.asked] = [new Unbroken(scene, gapMs), new Unbroken(scene, gapMs)];
  }

  update(): void {
    const { site, road, barriers, powerOff } = this.scene;
    const seen = !road.dark.on || (powerOff && hasGravityBarriers(site) && barriers.allDown.on);
    const noAmber = !road.silent.on && road.lights.length === 0 && road.signals.every(({ lamps }) => lamps[0].dead);
    const hidden = !seen && (powerOff || !road.anyWorking || noAmber);
    if (hidden) this.hiddenBy = powerOff ? "both supplies failed" : "every lamp that could have shown was dead";
    this.seen.set(seen);
    this.asked.set(seen || hidden);
  }

  /** Why no firmware could have given `dueMs` to a train that disobeyed. A doubt had closed the road for `heldMs` of that. */
  against(dueMs: number, heldMs = 0): string | undefined {
    if (this.covers(this.asked, dueMs)) return this.hiddenBy;
    const hidden = this.scene.faults.hasEffect("track", this.scene.now - dueMs);
    return hidden && this.covers(this.asked, heldMs) ? "a train disobeyed where its detection had failed" : undefined;
  }

  covers(warning: Unbroken, dueMs: number): boolean {
    const { site, faults, now } = this.scene;
    const erased = faults.erasedWithin(dueMs) ? ERASE_MS : 0;
    return warning.ms >= dueMs - site.settings.immediately - NEWS_MS - erased - faults.graceMs(now - dueMs, now);
  }
}

/** Where trains work the crossing: the least warning, unbroken. */
export function leastWarning(scene: Scene): Owed {
  const { site, points } = scene;
  const leastMs = site.order.warning?.min ?? 0;
  const warning = new Warning(scene);
  const beyond = driverLamps(site).length === 0 ? sectionsBeyond(scene) : [];
  const whites = lineNames(site).map((line) => points.get(`driver.${line}.white`));
  let whiteAt = -Infinity;
  return {
    update() {
      warning.update();
      for (const section of beyond) section.update();
      if (whites.some((white) => white.became("flashing"))) whiteAt = scene.now;
    },
    had({ seenMs }): Had {
      const warningMs = warning.seen.ms;
      if (warningMs >= leastMs) return { warningMs };
      const heldMs = Math.min(leastMs, Math.max(0, ...beyond.map(({ overdueMs }) => overdueMs)));
      const dueMs = Math.max(heldMs, Math.min(leastMs, seenMs));
      // A white that came on after the break could have waited.
      const invited = warningMs > 0 && whiteAt > scene.now - warningMs;
      return {
        warningMs,
        lacked: { text: `the warning was less than ${formatDuration(leastMs)}`, rule: "warning-time" },
        shortened: !warning.covers(warning.seen, dueMs),
        beyondDefence(disobeyed) {
          if (disobeyed) return warning.against(dueMs, heldMs);
          return !invited && warning.asked.ms >= leastMs ? warning.hiddenBy : undefined;
        },
      };
    },
  };
}

/** Full barriers: every one down. A gust that lifts one off its contact leaves it across the road. */
export function barriersDown(scene: Scene): Owed {
  const { site, barriers } = scene;
  const warning = new Warning(scene);
  const lifted = new Set<string>();
  const isUp = ({ angle }: { angle: number }): boolean => angle > 2 * LOWERED_DEGREES;
  return {
    update() {
      warning.update();
      for (const barrier of barriers.each) {
        if (barrier.faults.has("lifted")) lifted.add(barrier.id);
        else if (!isUp(barrier) || scene.open.on) lifted.delete(barrier.id);
      }
    },
    had({ seenMs }): Had {
      const [warningMs, up] = [warning.seen.ms, barriers.each.filter(isUp)];
      if (up.length === 0) return { warningMs };
      const text =
        up.length === barriers.each.length
          ? "no barrier was down"
          : `${up.map(({ id }) => id).join(" and ")} was not down`;
      return {
        warningMs,
        lacked: { text, rule: hasSignals(site) ? "release-when-down" : "white-proved" },
        shortened: !warning.covers(warning.seen, seenMs),
        beyondDefence(disobeyed) {
          if (disobeyed) return warning.against(seenMs);
          return up.every(({ id }) => lifted.has(id))
            ? "a barrier was lifted by hand in front of the train"
            : undefined;
        },
      };
    },
  };
}

/** Gates, or signs alone: every gate closed across the road, and the signal or the hand signal where one is needed. */
export function gatesAndAuthority(scene: Scene): Owed {
  const { site, points } = scene;
  const positions = site.equipment.gates.map((id) => points.get(`gate.${id}.position`));
  const signalled = hasSignals(site);
  return {
    update() {},
    had({ way, authorised }): Had {
      const open = positions.some(({ value }) => value !== "for-train");
      const warningMs =
        open || positions.length === 0 ? 0 : Math.min(scene.now, ...positions.map(({ ageMs }) => ageMs));
      if (!open && (authorised || !(signalled || site.order.handSignal?.from.includes(way)))) return { warningMs };
      const text = open
        ? "a gate was not closed across the road"
        : `the driver had no ${signalled ? "signal" : "hand signal"}`;
      return {
        warningMs,
        lacked: { text, rule: signalled ? "release-gates-locked" : "irregular-passage" },
        beyondDefence: () =>
          open && !signalled ? "the person in charge let the train come with a gate not set" : undefined,
      };
    },
  };
}
