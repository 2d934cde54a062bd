import { MPH } from "../../site/kinds/script.js";
import { hasBarriers, hasDetectors, type KindName, type Site, sectionNames } from "../../site/site.js";
import type { Director } from "./director.js";

/** How one kind of crossing is worked for a trial, and what it owes a train. */
export interface FaultKind {
  /** One closure, for a train on `line` or for none. A careless operator also tries to open the road in front of the train. */
  work(director: Director, site: Site, line: string, train: boolean): void;
  /** The point and value that tell a driver to go on. With none, a train that strikes in comes whatever happens. */
  readonly authority?: (line: string) => readonly [point: string, value: string, held: string];
  /** How long after losing that authority a train may still come. */
  stoppingMs(site: Site): number;
  /**
   * What closes the road: barriers or gates, before the authority is given; the warning, by the time the train arrives;
   * that and its barriers; stop lights that show no green; or nothing that the firmware answers for, where a person waves each train on.
   */
  readonly closedBy: "barriers" | "gates" | "warning" | "warning and barriers" | "lights" | "hand";
}

const TRAIN_METRES = 60;
/** A person takes this long to act on what they see. */
const PAUSE_MS = 1000;

function moveGates(director: Director, { equipment: { gates } }: Site, to: string): void {
  if (gates.length === 0) return;
  director.do(...gates.map((id) => `gate ${id} unlock`));
  director.wait(PAUSE_MS);
  director.do(...gates.map((id) => `gate ${id} ${to}`));
  for (const id of gates) director.until(`gate.${id}.position`, to, "a gate does not swing");
  director.wait(PAUSE_MS);
  director.do(...gates.map((id) => `gate ${id} lock`));
}

function lowerAndConfirm(director: Director, site: Site, at = ""): void {
  director.do(`press lower${at}`);
  director.until("panel.lowered", "on", "the barriers are not shown lowered");
  director.wait(2 * PAUSE_MS);
  if (site.equipment.buttons.includes("clear")) director.do(`press clear${at}`);
}

/** Waits until the train is off the crossing's own section, and detection has had time to believe it. */
function seeOff(director: Director, site: Site, line: string): void {
  director.until(`count.${line}.cleared`, 1);
  director.until(sectionNames(site).includes("crossing") ? "track.crossing" : `track.${line}.crossing`, "clear");
  director.wait(site.settings.sectionClear + PAUSE_MS);
}

/** The fastest train that need not brake for the signal before it clears, `waitMs` after the train enters. */
function unchecked({ world: { approach, braking } }: Site, waitMs: number): string {
  const lead = (braking * waitMs) / 1000;
  const speed = Math.sqrt(lead ** 2 + 2 * braking * approach) - lead;
  return `${Math.max(1, Math.min(90, Math.floor(speed / MPH)))}mph`;
}

/** A vehicle stays for long enough that a blind detector would have shut it in and cleared the signal. */
const stallMs = ({ world, settings }: Site): number => world.barrierTravel + settings.scan + 3 * PAUSE_MS;

/** It stalls as the road closes, and later drives out. With `shutIn`, another is then found between the barriers. */
function lowerOnObstacle(director: Director, site: Site, shutIn: boolean): void {
  const [left, right] = ["left", "right"].map((hand) => `barrier.${site.sides[0]}-${hand}.angle`);
  const driveOut = (): void => {
    director.do("obstacle off");
    director.until("panel.lowered", "on", "the barriers are not shown lowered");
  };
  director.do("obstacle on", "press lower");
  director.until(left, 0);
  director.wait(stallMs(site));
  driveOut();
  if (!shutIn) return;
  director.do("obstacle on");
  director.until(right, 82, "the right barriers do not rise for an obstacle");
  driveOut();
}

const signal = (line: string) => [`signal.${line}`, "proceed", "danger"] as const;
const white = (line: string) => [`driver.${line}.white`, "flashing", "off"] as const;

const signalled: FaultKind = {
  authority: signal,
  stoppingMs: ({ settings }) => settings.approachLock,
  closedBy: "barriers",
  work(director, site, line, train) {
    const { settings, world, equipment } = site;
    const closingMs =
      settings.amber +
      settings.redBeforeDescent +
      (equipment.barriers.length / 2) * world.barrierTravel +
      (hasDetectors(site) ? stallMs(site) : 0);
    if (train)
      director.do(`route ${line} set`, `train ${line} ${unchecked(site, closingMs + 4 * PAUSE_MS)} ${TRAIN_METRES}m`);
    if (hasDetectors(site)) lowerOnObstacle(director, site, !train);
    else lowerAndConfirm(director, site);
    if (train) {
      director.until(`signal.${line}`, "proceed", "the signal does not clear");
      director.wait(2 * PAUSE_MS);
      director.do("press raise");
      director.until(`count.${line}.entered`, 1);
      director.wait(PAUSE_MS);
      director.do("press raise");
      seeOff(director, site, line);
    } else {
      director.wait(PAUSE_MS);
    }
    director.do("press raise");
    director.until("panel.raised", "on", "the barriers are not shown raised");
  },
};

const keyed: FaultKind = {
  authority: white,
  stoppingMs: ({ settings }) => settings.raiseWait,
  closedBy: "barriers",
  work(director, site, end, train) {
    director.do(`switch key-${end} on`);
    if (train) director.do(`train ${end} 40mph ${TRAIN_METRES}m`, `hand-signal ${end}`);
    director.until(`driver.${end}.yellow`, "flashing", "the yellow lamp does not show");
    if (train) moveGates(director, site, "for-train");
    lowerAndConfirm(director, site, ` at ${end}`);
    director.until(`driver.${end}.white`, "flashing", "the white light does not show");
    director.wait(PAUSE_MS);
    if (train) {
      director.until(`count.${end}.entered`, 1);
      director.wait(PAUSE_MS);
      director.do(`press raise at ${end}`);
      seeOff(director, site, end);
    }
    director.do(`press raise at ${end}`);
    if (train) moveGates(director, site, "for-road");
    director.until("panel.raised", "on", "the barriers are not shown raised");
    director.do(`switch key-${end} off`);
  },
};

function waveOn(director: Director, site: Site, end: string): void {
  director.do(`train ${end} 40mph ${TRAIN_METRES}m`, `hand-signal ${end}`);
  seeOff(director, site, end);
}

const gates: FaultKind = {
  stoppingMs: () => 0,
  closedBy: "hand",
  work(director, site, end, train) {
    director.do("switch line-open on");
    moveGates(director, site, "for-train");
    director.until("panel.gates-locked", "on", "the gates are not shown locked");
    director.wait(PAUSE_MS);
    if (train) waveOn(director, site, end);
    moveGates(director, site, "for-road");
  },
};

const interlockedGates: FaultKind = {
  authority: signal,
  stoppingMs: ({ settings }) => settings.approachLock,
  closedBy: "gates",
  work(director, site, line, train) {
    const ids = site.equipment.gates;
    const tryToOpen = (): void => {
      director.wait(PAUSE_MS);
      director.do(...ids.flatMap((id) => [`gate ${id} unlock`, `gate ${id} for-road`]));
    };
    director.do("switch line-open on");
    if (train) director.do(`route ${line} set`, `train ${line} ${TRAIN_METRES}m`);
    moveGates(director, site, "for-train");
    director.until("panel.gates-locked", "on", "the gates are not shown locked");
    if (train) {
      director.until(`signal.${line}`, "proceed", "the signal does not clear");
      director.wait(PAUSE_MS);
      tryToOpen();
      director.until(`count.${line}.entered`, 1);
      tryToOpen();
      director.until(`gate.${ids[0]}.electric-lock`, "free");
    }
    director.wait(PAUSE_MS);
    moveGates(director, site, "for-road");
  },
};

const signs: FaultKind = {
  ...gates,
  work: (director, site, end, train) => (train ? waveOn(director, site, end) : director.wait(5 * PAUSE_MS)),
};

/** With no train, the closure is worked from the local control unit. */
function workedByTrain(director: Director, site: Site, line: string, train: boolean, driver: boolean): void {
  const [barrier] = site.equipment.barriers;
  const metres = Math.min(TRAIN_METRES, site.world.longestTrain ?? TRAIN_METRES);
  const amber = `road.${site.equipment.roadSignals[0]}.amber`;
  director.do(train ? `train ${line} ${metres}m` : "switch local on");
  if (train) {
    director.until(amber, "on");
    if (driver) director.until(`driver.${line}.white`, "flashing", "the driver gets no white light");
    director.until(`count.${line}.cleared`, 1);
  } else {
    director.wait(PAUSE_MS);
    director.do("press lower at local");
    director.until(amber, "on");
    director.until(amber, "off");
    if (barrier) director.until(`barrier.${barrier}.angle`, 0);
    director.wait(3 * PAUSE_MS);
    director.do("press raise at local");
    director.wait(PAUSE_MS);
    director.do("switch local off");
  }
  if (hasBarriers(site)) director.until("panel.raised", "on", "the barriers are not shown raised");
  director.until("floodlight", "off");
}

/** With no train, the red is shown by taking local control. */
const stopLights: FaultKind = {
  stoppingMs: () => Infinity,
  closedBy: "lights",
  work(director, { sides, world }, line, train) {
    director.do(
      train ? `train ${line} ${Math.min(TRAIN_METRES, world.longestTrain ?? TRAIN_METRES)}m` : "switch local on",
    );
    director.until("panel.reds", "on", "the reds are not shown");
    director.wait(3 * PAUSE_MS);
    if (!train) director.do("switch local off");
    director.until(`light.${sides[0]}.green`, "on");
  },
};

export const FAULT_KINDS: Readonly<Record<KindName, FaultKind>> = {
  signalled,
  keyed,
  gates,
  signs,
  "interlocked-gates": interlockedGates,
  "stop-lights": stopLights,
  "half-barriers": {
    stoppingMs: () => Infinity,
    closedBy: "warning and barriers",
    work: (...working) => workedByTrain(...working, false),
  },
  "locally-monitored": {
    authority: white,
    stoppingMs: ({ settings }) => settings.whiteOut,
    closedBy: "warning",
    work: (...working) => workedByTrain(...working, true),
  },
};
