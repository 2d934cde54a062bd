import { layOut } from "../../runtime/site/lay-out.js";
import { compileWiring, USUAL_ENDS } from "../../runtime/site/point-names.js";
import { atOnce, SITE_DATA_FORMAT } from "../../runtime/site/site-data.js";
import { SCAN_MS } from "../../runtime/vital/board.js";
import { REFERENCE_PINOUT } from "../../runtime/vital/pinout.js";
import type { SiteData } from "../../runtime/vital/site.js";
import { Alarm } from "../../sequencer/parts/alarms.js";
import { type Settings, SHARED_LIMITS } from "../../sequencer/parts/settings.js";
import { End } from "../../sequencer/parts/track/trains.js";
import { KINDS, type KindName, type SettingsOf } from "../../sequencer/sequencer.js";
import { profileOf } from "./boards/profile.js";
import { hasPositionLinks } from "./cross-checks.js";
import { type ApproachPlan, approachPlans, leastRunMs, whiteWaitMs } from "./kinds/approaches.js";
import { fallDelayMs, redsRestMs } from "./limits.js";
import { checkerSettings } from "./second-channel.js";
import { isLeft, nodeNames, onTwoWires, type Site, sideOf, signalledBothWays, trackCount } from "./site.js";

const LISTED_ALARMS = {
  dislocation: Alarm.dislocation,
  mains: Alarm.mains,
  reds: Alarm.reds,
  "slow-raise": Alarm.slowRaise,
};

type Every<Each> = (Each extends unknown ? (each: Each) => void : never) extends (all: infer All) => void ? All : never;

/** The settings of every kind, as this site would have them. */
function allSettings(site: Site): Every<{ [Name in KindName]: SettingsOf<Name> }[KindName]> {
  const { order, equipment, settings } = site;
  const strikesIn = "strikeInTracks" in KINDS[site.kind].limits;
  const railway = {
    signalledLines: equipment.lines.length,
    bothWays: signalledBothWays(site),
    summit: order.summit !== undefined,
    strikeInTracks: strikesIn ? trackCount(site) : 0,
  };
  const [up, down] = approachPlans(site);
  const ways = (has: (plan: ApproachPlan) => unknown): number => (has(up) ? 1 : 0) | (has(down) ? 2 : 0);
  const ofTrains = {
    leastWarningMs: order.warning?.min ?? 0,
    treadles: ways(({ treadle }) => treadle),
    plungers: ways(({ plunger }) => plunger),
    treadlesAlone: equipment.treadlesAlone,
    trainGapMs: settings.trainGap,
    leastRunMs: equipment.treadlesAlone ? leastRunMs(site) : 0,
    stations: ways(({ stop }) => stop),
    upDwellMs: up.dwellMs ?? 0,
    downDwellMs: down.dwellMs ?? 0,
    upWhiteWaitMs: whiteWaitMs(site, up),
    downWhiteWaitMs: whiteWaitMs(site, down),
    redsRestMs: redsRestMs(site),
  };
  return {
    ...ofTrains,
    ...railway,
    ways: layOut({ ...railway, ...ofTrains, paceMs: settings.pace }),
    barrierIsLeft: equipment.barriers.map(isLeft),
    roadSignalSide: equipment.roadSignals.map((id) => sideOf(site, id)),
    gates: equipment.gates.length,
    amberMs: settings.amber,
    redBeforeDescentMs: settings.redBeforeDescent,
    // The firmware times a descent from its own demand.
    descentMinMs: (order.descent?.min ?? 6000) + fallDelayMs(site),
    descentMaxMs: (order.descent?.max ?? 10_000) + fallDelayMs(site),
    slowRaiseMs: settings.slowRaise,
    unbiddenMs: settings.unbidden,
    // A gust can look longer by a round of reports. Each node times its own barrier more finely.
    gustMs: settings.wind + (Object.keys(site.nodes).length + 2) * SCAN_MS,
    approachLockMs: settings.approachLock,
    sectionClearMs: settings.sectionClear,
    giveUpMs: settings.approachLock,
    stuckMs: settings.approachLock,
    overrunStopMs: settings.approachLock,
    keyWaitMs: settings.approachLock,
    darkSignalHolds: order.darkSignal !== undefined,
    darkSignalAlarms: order.redsAlarm?.when === "any-signal",
    slowRiseHalts: order.riseHalts !== undefined,
    slowRiseStays: order.failureStays !== undefined,
    pictureLeadMs: settings.pictureLead,
    pictureHoldMs: settings.pictureHold,
    detectors: equipment.obstacleDetectors,
    scanMs: settings.scan,
    obstructedMs: settings.obstructed,
    longClosureMs: settings.longClosure,
    recoveryMs: settings.recovery,
    crossingClear: equipment.buttons.includes("clear"),
    autoRaise: settings.autoRaise,
    redsInEachSignal: order.redsIndicator?.needs === "each-signal",
    overrunReds: order.overrun !== undefined,
    overrunSounders: order.overrun?.sounders === true,
    overrunBarsLowering: order.overrun?.lowering === "barred",
    audibleAlarms: equipment.alarms.reduce<number>((bits, name) => bits | LISTED_ALARMS[name], 0),
    yellowNeedsMains: settings.yellowNeedsMains,
    whiteNeedsMains: settings.whiteNeedsMains,
    raiseWaitMs: settings.raiseWait,
    leavingMs: settings.leaving,
    keyLeftOnMs: settings.keyLeftOn,
    bothDownFirst: order.bothDownFirst !== undefined,
    fasterWarble: order.anotherTrain?.fasterWarble === true,
    notRaisedMs: settings.notRaised,
    timeOutMs: settings.timeOut,
    whiteOutMs: settings.whiteOut,
    gateUnlockedMs: settings.gateUnlocked,
    gateOpenMs: settings.gateOpen,
    handSignalFrom: (order.handSignal?.from ?? []).reduce<number>(
      (bits, end) => bits | (end === site.ends[0] ? End.west : End.east),
      0,
    ),
    handSignalMs: settings.handSignal,
  };
}

/** Only the settings that the site's own kind has are stored. */
function sequencerSettings(site: Site): Settings {
  const { barrierIsLeft, roadSignalSide, ways, ...rest } = allSettings(site);
  const own = Object.entries(rest).filter(([name]) => name in SHARED_LIMITS || name in KINDS[site.kind].limits);
  return { barrierIsLeft, roadSignalSide, ways, ...Object.fromEntries(own) } as Settings;
}

/** What the site's nodes hold in flash. */
export function siteData(site: Site): SiteData {
  const { order, settings } = site;
  const nodes = nodeNames(site);
  const points = site.wires.map(({ name, node, pin, unit }) => [name, nodes.indexOf(node), pin, unit] as const);
  const pinouts = nodes
    .map((node) => profileOf(site, node).pinout)
    .map((pinout) => (JSON.stringify(pinout) === JSON.stringify(REFERENCE_PINOUT) ? null : pinout));
  return {
    format: SITE_DATA_FORMAT,
    name: site.name,
    nodes,
    kind: site.kind,
    sequencer: sequencerSettings(site),
    node: {
      guardMs: order.redBeforeDescent?.min ?? settings.redBeforeDescent,
      lockOutMs: settings.approachLock,
      flashMs: Math.round(30_000 / settings.flashesPerMinute),
      windMs: settings.wind,
      nightFrom: settings.night?.from ?? 0,
      nightTo: settings.night?.to ?? 0,
      ...(hasPositionLinks(site) && { positionLinks: true }),
    },
    ...(site.equipment.secondChannel && { checker: checkerSettings(site) }),
    ...(pinouts.some(Boolean) && { pinouts }),
    ...(site.trainingRig && { trainingRig: true }),
    ...(onTwoWires(site) && { twoWire: true }),
    ...atOnce(compileWiring(points, site.ends)),
    ...(site.ends.join() !== USUAL_ENDS.join() && { ends: site.ends }),
  };
}

/** The site data as it is stored. Its names are all ASCII. */
export function siteDataBytes(site: Site): Uint8Array {
  const text = JSON.stringify(siteData(site));
  return new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
}
