import { type Checker, createChecker, stepChecker } from "../../../../runtime/vital/checker/checker.js";
import { GOES, REDS, Relay, runDown } from "../../../../runtime/vital/checker/terms.js";
import { askedOf } from "../../../../runtime/vital/checker-role.js";
import { packDemands } from "../../../../runtime/vital/control-role.js";
import { Indication } from "../../../../runtime/vital/signals.js";
import { Phase } from "../../../../sequencer/parts/road/closure.js";
import { createSequencer, type Sequencer, step } from "../../../../sequencer/sequencer.js";
import { checkerSettings } from "../../../site/second-channel.js";
import {
  driverLamps,
  hasBarriers,
  hasDetectors,
  hasElectricLocks,
  hasGravityBarriers,
  hasSignals,
  hasStopLights,
  keyedPoints,
  lineNames,
  type Site,
  strikesIn,
  trackCount,
} from "../../../site/site.js";
import { siteData } from "../../../site/site-data.js";
import type { Judge } from "../explore/claims.js";
import { always, type Event, type Pass, type Rig } from "../explore/model.js";
import type { Explored } from "../explore/search.js";
import { type Field, firmwareFields, worldFields } from "../explore/state.js";
import { Boom, event, Ground } from "./ground.js";

const TICK_MS = 1000;
/** Whether the checker hinders depends on how long each time is, so these searches keep true time, with each cut to a few ticks. */
// biome-ignore format: a group to a line
const TICKS = {
  amber: 1, redBeforeDescent: 1, slowRaise: 3, recovery: 1, sectionClear: 1, trainGap: 2,
  approachLock: 3, raiseWait: 2, leaving: 2, scan: 1, timeOut: 3, whiteOut: 2,
};
/** They time only alarms, lamps and keyholders, which these searches do not have. */
const UNUSED = /^(stuckMs|detected|unlockedMs|openMs|latchingMs|provingMs|dangerMs|flashMs|wrongMs|failedAt|findings)$/;

export const CHECKER_ABSTRACTION =
  "The checker is searched in whole seconds, with each of the site's times cut to a few, one train at a time, barriers that move as one, and no fault, restart or key. Signalled trains, and those that are counted, use only the first line.";

export function checkerPasses(site: Site): Pass[] {
  if (!site.equipment.secondChannel) return [];
  const eitherWay = trackCount(site) === 1 && !hasSignals(site) && !site.equipment.treadlesAlone;
  const lines = lineNames(site).slice(0, eitherWay ? 2 : 1);
  const pass = (title: string, checker: Pass["checker"], used: readonly string[]): Pass => {
    return { title, checker, faults: [], switches: [], trains: Object.fromEntries(used.map((line) => [line, 1])) };
  };
  return [
    ...lines.map((line) =>
      pass(`The checker alone, with ${line} trains and the first channel doing its worst`, "alone", [line]),
    ),
    pass("The checker beside the sequencer", "beside", lines),
  ];
}

function shortened(site: Site): Site {
  const times = Object.fromEntries(Object.entries(TICKS).map(([name, ticks]) => [name, ticks * TICK_MS]));
  const dwell = Object.fromEntries(Object.keys(site.settings.dwell).map((line) => [line, 2 * TICK_MS]));
  return { ...site, settings: { ...site.settings, ...times, dwell, pace: 1, redsRest: 0, pictureLead: 0 } };
}

/** Packs fields that hold real times, a word to each. Those that are unused are put back as they began. */
function wholePacker(all: readonly Field[], alone: boolean): Explored["packer"] {
  // Only local control gives up a train, and the search of the checker alone has none.
  const isUnused = ({ key }: Field): boolean => UNUSED.test(key) || (alone && /^(unseenMs|withheld)$/.test(key));
  const fields = all.filter((field) => !isUnused(field));
  const unused = all.filter(isUnused).map((field) => ({ ...field, first: field.holder[field.key] }));
  return {
    words: fields.length,
    pack(into) {
      for (let at = 0; at < fields.length; at++) into[at] = Number(fields[at].holder[fields[at].key]);
    },
    unpack(from, at) {
      fields.forEach(({ holder, key, role }, index) => {
        (holder as Record<string, unknown>)[key] = role === "flag" ? from[at + index] === 1 : from[at + index];
      });
      for (const { holder, key, first } of unused) holder[key] = first;
    },
  };
}

/** The shipped checker, with the shipped sequencer or with a first channel that demands anything at any time. */
export class Channels implements Explored {
  readonly events: Event[];
  readonly packer: Explored["packer"];
  counting = 0;
  private readonly site: Site;
  private readonly ground: Ground;
  private readonly sequencer: Sequencer;
  private readonly checker: Checker;
  /** What the first channel demands; the time for which each line's driver may yet come; and for which a train has been due, or the road warned. */
  private readonly state = { asked: 0, lowering: false, stoppingMs: [0, 0, 0, 0], dueMs: 0, stoodMs: 0, warnedMs: 0 };
  private elapsedMs = 0;
  private readonly check: (holds: boolean) => void;

  constructor(
    site: Site,
    readonly pass: Pass,
    readonly judge: Judge,
  ) {
    this.site = shortened(site);
    const { kind, sequencer } = siteData(this.site);
    const ways = sequencer.ways.map((way) => ({ ...way, ...(way.runMs && { runMs: TICK_MS }) }));
    const waits = { upWhiteWaitMs: TICK_MS, downWhiteWaitMs: TICK_MS, ways };
    this.sequencer = createSequencer(kind, { ...sequencer, ...waits });
    // These trains take no time to reach the road, so no wheel can be too late to be theirs.
    this.checker = createChecker({ ...checkerSettings(this.site), runMs: 0, waitMs: [TICK_MS, TICK_MS] });
    const { inputs, crossing, demands } = this.sequencer;
    this.ground = new Ground(
      this.site,
      { site, inputs, crossing: crossing as Rig["crossing"] },
      Object.keys(pass.trains),
    );
    const alone = pass.checker === "alone";
    this.check = judge.property(alone ? "checker-alone" : "checker-never-hinders");
    Object.assign(inputs, { healthy: true, autoLower: false });
    const lamps = (1 << site.equipment.roadSignals.length) - 1;
    Object.assign(inputs.roadSignals, { amber: lamps, redA: lamps, redB: lamps });
    inputs.points.keyOn = this.checker.seen.pointKey = keyedPoints(site).length > 0 ? 3 : 0;

    const { seen: _seen, fitted: _fitted, settings: _settings, ...own } = this.checker;
    const ofChecker = worldFields(own).map((field) =>
      field.holder === (own as object) ? { ...field, holder: this.checker } : field,
    );
    const first = alone ? [] : firmwareFields({ crossing, demands });
    const tick = event("a second goes by", always, () => {
      this.elapsedMs = TICK_MS;
    });
    const mayPass = (line: number): boolean => !alone || this.state.stoppingMs[line] > 0;
    this.events = [
      tick,
      ...this.ground.trainEvents(mayPass),
      ...this.boomEvents(),
      ...(alone ? this.worst() : this.operator()),
    ];
    for (let second = 0; second < 12; second++) this.warmUp();
    this.packer = wholePacker(
      [...first, ...(ofChecker as Field[]), ...worldFields([this.state, this.ground.state])],
      alone,
    );
  }

  scan(): void {
    const { state, ground, checker, sequencer, site, elapsedMs } = this;
    const { inputs, demands } = sequencer;
    this.elapsedMs = 0;
    ground.state.restMs = runDown(ground.state.restMs, elapsedMs);
    const go = (checker.relays & GOES) / Relay.go;
    ground.state.signalsOff = hasSignals(site) ? go & ground.state.routes : 0;
    checker.seen.goLit = driverLamps(site).length > 0 ? go : 0;
    checker.seen.local = Number(inputs.local);
    ground.sense(inputs, checker.seen, demands.scan || this.pass.checker === "alone");
    if (this.pass.checker === "beside") {
      step(sequencer, elapsedMs);
      state.asked = askedOf(packDemands(demands), demands.gatesLocked ? Indication.gatesLocked : 0);
      state.lowering = demands.lowerLeft;
    }
    stepChecker(checker, checker.seen, state.asked, false, elapsedMs);
    if (this.pass.checker === "alone") this.judgeAlone(hasSignals(site) ? ground.state.signalsOff : go, elapsedMs);
    else if (demands.phase !== Phase.failed && go === (checker.relays & GOES) / Relay.go) {
      // A scan in which a light goes out is not judged, since its sensor has yet to follow.
      const lets = hasGravityBarriers(site) && !(checker.relays & Relay.hold);
      const early = lets && !demands.lowerLeft && demands.phase !== Phase.lowered;
      this.check(checker.withheld === 0 && !(checker.relays & Relay.sounders) && !early);
    }
  }

  recovered(): boolean {
    return true;
  }

  /** Half barriers start by falling, and treadles alone by waiting for a train that may have struck in. */
  private warmUp(): void {
    this.events[0].stages[0]();
    this.scan();
    for (const move of this.boomEvents().slice(0, 4)) {
      if (this.pass.checker === "alone" || hasElectricLocks(this.site) || !move.when()) continue;
      move.stages[0]();
      this.scan();
    }
  }

  private judgeAlone(told: number, elapsedMs: number): void {
    const { state, ground, site } = this;
    const { settings } = site;
    const { relays } = this.checker;
    const stopMs = hasSignals(site) ? settings.approachLock : strikesIn(site) ? settings.whiteOut : settings.raiseWait;
    const onRoad = ground.state.front >= 1 && ground.state.tail <= 1;
    // A white light that shows as a train leaves is that train's, and one train uses up a driver's authority.
    const leaving = !hasSignals(site) && this.checker.locking.lines[0].recentMs > 0;
    // Only a driver who has come up to a white light can see it.
    if (keyedPoints(site).length > 0) told &= ground.state.front === 0 ? 1 << ground.state.line : 0;
    state.stoppingMs.forEach((leftMs, line) => {
      const used =
        !strikesIn(site) && ((onRoad && (line === ground.state.line || site.equipment.tracks === 1)) || leaving);
      state.stoppingMs[line] = used ? 0 : told & (1 << line) ? stopMs : runDown(leftMs, elapsedMs);
    });
    if (!strikesIn(site)) {
      this.check(!(relays & GOES) || ground.state.boom === Boom.closed || this.checker.locking.gustMs > 0);
      const train = ground.state.front >= 0 || this.checker.locking.lines[0].recentMs > 0;
      if (ground.state.obstacle) this.check(!(relays & GOES) || (told !== 0 && train));
      return;
    }
    const due = ground.trainInside;
    if (hasStopLights(site)) {
      if (due) this.check(!(relays & GOES) && (!(state.asked & GOES) || ((state.asked | relays) & REDS) !== 0));
      return;
    }
    state.warnedMs = state.asked & (Relay.amber | REDS) ? Math.min(state.warnedMs + elapsedMs, TICK_MS) : 0;
    // A train that is not seen to run in may be standing at the light, so its white must wait for the warning.
    const runningIn = due && !site.equipment.treadlesAlone ? 1 << ground.state.line : 0;
    if (driverLamps(site).length > 0 && relays & GOES & ~(runningIn * Relay.go)) this.check(state.warnedMs === TICK_MS);
    const waitedMs = settings.timeOut + settings.whiteOut - TICK_MS;
    state.stoodMs = due && !onRoad ? Math.min(state.stoodMs + elapsedMs, waitedMs) : 0;
    const held = driverLamps(site).length > 0 && state.stoodMs === waitedMs && !site.equipment.treadlesAlone;
    const warned = ((state.asked | relays) & (Relay.amber | REDS)) !== 0;
    state.dueMs = due && warned && !held ? Math.min(state.dueMs + elapsedMs, settings.slowRaise + 2 * TICK_MS) : 0;
    if (!due) return;
    this.check(warned || (held && !state.stoppingMs[ground.state.line]));
    if (state.dueMs > settings.slowRaise + TICK_MS && !held) this.check(!(relays & (Relay.open | Relay.hold)));
  }

  private boomEvents(): Event[] {
    const { state, ground, checker, site } = this;
    const gates = hasElectricLocks(site);
    if (!gates && !hasBarriers(site)) return [];
    const opens = (): boolean => (checker.relays & Relay.open) !== 0;
    const falls = (): boolean => state.lowering || (hasGravityBarriers(site) && !(checker.relays & Relay.hold));
    const move = (from: Boom, to: Boom, when: () => boolean): Event =>
      event(
        `the road goes from ${Boom[from]} to ${Boom[to]}`,
        () => ground.state.boom === from && when(),
        () => {
          ground.state.boom = to;
          const coming = ground.trainInside || state.stoppingMs.some((leftMs) => leftMs > 0);
          if (from === Boom.closed && this.pass.checker === "alone" && !strikesIn(site)) this.check(!coming);
        },
      );
    return [
      move(Boom.open, Boom.moving, gates ? opens : falls),
      move(Boom.moving, Boom.closed, gates ? always : falls),
      move(Boom.closed, Boom.moving, opens),
      move(Boom.moving, Boom.open, gates ? always : opens),
    ];
  }

  /** A first channel that turns any demand on or off at any moment. */
  private worst(): Event[] {
    const { state, site } = this;
    const told = hasSignals(site) || driverLamps(site).length > 0 || hasStopLights(site) ? this.ground.lines : [];
    const demands: [string, number][] = [
      ["the road open", Relay.open],
      ...told.map((line): [string, number] => [`a train through on line ${line + 1}`, Relay.go << line]),
      ...(strikesIn(site)
        ? [["the reds", REDS] as [string, number], ["the amber", Relay.amber] as [string, number]]
        : []),
    ];
    const toggles = demands.map(([what, bits]) =>
      event(`the first channel starts or stops demanding ${what}`, always, () => {
        state.asked ^= bits;
      }),
    );
    const lowers = event("the first channel starts or stops lowering", always, () => {
      state.lowering = !state.lowering;
    });
    const obstacle = event("an obstacle comes or goes", always, () => {
      this.ground.state.obstacle = !this.ground.state.obstacle;
    });
    return [...toggles, ...(hasBarriers(site) ? [lowers] : []), ...(hasDetectors(site) ? [obstacle] : [])];
  }

  private operator(): Event[] {
    const { site } = this;
    const { inputs } = this.sequencer;
    const points = strikesIn(site) ? [1] : keyedPoints(site).length > 0 ? [0, 1] : [0];
    const buttons = (["lower", "raise", "clear"] as const).filter((button) => site.equipment.buttons.includes(button));
    return points.flatMap((point) =>
      buttons.map((button) => {
        const stages = [true, false].map((down) => (): void => {
          inputs.points[button] = down ? 1 << point : 0;
          inputs.local = down && strikesIn(site);
        });
        return event(`press ${button}${strikesIn(site) ? " under local control" : ""}`, always, ...stages);
      }),
    );
  }
}
