import { layOut } from "../../runtime/site/lay-out.js";
import { Alarm } from "../../sequencer/parts/alarms.js";
import { Refusal } from "../../sequencer/parts/refusal.js";
import { createSequencer, step } from "../../sequencer/sequencer.js";
import { SITE_DATA } from "./sites.js";

export const SIGNALLED = ["reigate", "egham", "sunningdale", "colthrop"];
export const WITH_BARRIERS = [...SIGNALLED, "dunmere"];
/** The approach lock, and the wait before a vanished train may be given up. */
export const LOCK_MS = 120_000;
/** Long enough for contacts to have followed a barrier's last movement. */
export const SETTLE_MS = 800;

/** Most tests are about order alone, so sections answer at once, and no warning is short, unless a test gives the real times. */
const INSTANT = { sectionClearMs: 0, paceMs: 0, leastWarningMs: 0 };
export const TIMED = { sectionClearMs: 2000, paceMs: 1500 };

const OPEN = { down: false, seated: false, offDown: false, high: false, up: false };
const CONTACTS = {
  down: { ...OPEN, down: true, seated: true },
  gust: { ...OPEN, seated: true },
  low: { ...OPEN, offDown: true },
  high: { ...OPEN, offDown: true, high: true },
  up: { ...OPEN, offDown: true, high: true, up: true },
};

/** These two come along with many other alarms, so they are read apart. */
const HEEDS = Alarm.sequence | Alarm.waiting;

const named = (names, test) => names.filter(test).join(" ");
const alarmNames = (bits) => named(Object.keys(Alarm), (name) => Number.isNaN(+name) && bits & Alarm[name]);

export function fresh(site, changes = {}) {
  const { kind, sequencer } = SITE_DATA[site];
  const settings = { paceMs: sequencer.ways[0].paceMs, ...sequencer, ...changes };
  return createSequencer(kind, { ...settings, ways: layOut(settings) });
}

/** One unit of a part of the inputs that has a bit for each, as flags that can be read and set. */
export function unitOf(part, unit) {
  const flag = (field) => ({
    enumerable: true,
    get: () => ((part[field] >> unit) & 1) === 1,
    set: (on) => Object.assign(part, { [field]: (part[field] & ~(1 << unit)) | (on << unit) }),
  });
  return Object.defineProperties({}, Object.fromEntries(Object.keys(part).map((field) => [field, flag(field)])));
}

const unitsOf = (part, length) => Array.from({ length }, (_, unit) => unitOf(part, unit));

/** A sequencer on the bench. Each method changes some inputs and takes one step, in which no time passes. */
export class Rig {
  /** Just powered, with the barriers up and every lamp sound. `changes` alter the site's settings. */
  constructor(site, changes = {}) {
    this.sequencer = fresh(site, { ...INSTANT, ...changes });
    Object.assign(this, this.sequencer);
    const { inputs, settings } = this;
    this.each = {
      points: unitsOf(inputs.points, 2),
      barriers: unitsOf(inputs.barriers, settings.barrierIsLeft.length),
      roadSignals: unitsOf(inputs.roadSignals, settings.roadSignalSide.length),
      lines: unitsOf(inputs.lines, settings.strikeInTracks ? 2 : settings.signalledLines),
    };
    for (const contacts of this.each.barriers) Object.assign(contacts, CONTACTS.up);
    for (const lamps of this.each.roadSignals) Object.assign(lamps, { amber: true, redA: true, redB: true });
    for (const gate of this.inputs.gates) Object.assign(gate, { forRoad: true, locked: true });
    this.each.points[0].keyOn = this.name === "keyed";
  }

  wait(ms) {
    step(this.sequencer, ms);
    return this;
  }

  change(parts, values) {
    for (const part of parts) Object.assign(part, values);
    return this.wait(0);
  }

  set = (values) => this.change([this.inputs], values);
  point = (values, point = 0) => this.change([this.each.points[point]], values);
  line = (values, line = 0) => this.change([this.each.lines[line]], values);
  track = (values) => this.change([this.inputs.track], values);
  gate = (values, gate = 0) => this.change([this.inputs.gates[gate]], values);
  lamps = (values, ...signals) =>
    this.change(
      signals.map((signal) => this.each.roadSignals[signal]),
      values,
    );

  /** Puts barriers in a position, or sets some of their contacts. `which` is "all", "left", "right" or a number. */
  barriers(position, which = "all") {
    const side = (index) => (this.settings.barrierIsLeft[index] ? "left" : "right");
    const chosen = this.each.barriers.filter((_, index) => ["all", index, side(index)].includes(which));
    return this.change(chosen, CONTACTS[position] ?? position);
  }

  /** Occupies (+) and clears (-) sections of the first line in turn, and waits for any number of milliseconds. */
  move(moves) {
    const sections = this.each.lines[0] ?? this.inputs.track;
    for (const move of moves.split(" ")) {
      if (/^\d/.test(move)) this.wait(+move);
      else this.change([sections], { [move.slice(1)]: move[0] === "+" });
    }
    return this;
  }

  /** Presses a button for one step. The next step finds it released. */
  press(button, point = 0) {
    if (this.lastPressed === button) this.wait(0);
    this.lastPressed = button;
    this.point({ [button]: true }, point);
    this.each.points[point][button] = false;
    return this;
  }

  recover() {
    return this.set({ healthy: true }).wait(this.settings.recoveryMs);
  }

  /** Turns the maintenance key off and on. */
  turnKey() {
    return this.set({ maintenanceKey: false }).set({ maintenanceKey: true });
  }

  /** Opens the gates that lie across the railway. */
  openRailway() {
    for (const gate of this.inputs.gates.keys()) {
      this.gate({ locked: false, unlocked: true, forRoad: false }, gate).gate({ forTrain: true }, gate);
    }
    return this;
  }

  /** Works a normal closure from the open road as far as a stage. */
  closeTo(stage) {
    const stages = {
      open: () => {},
      amber: () => this.press("lower"),
      warning: () => this.wait(this.settings.amberMs),
      // The step that starts the drive counts towards the descent, so it is kept short.
      left: () => this.wait(this.settings.redBeforeDescentMs - 1).wait(1),
      right: () => this.barriers("low", "left").wait(8000).barriers("down", "left"),
      landed: () => this.barriers("low", "right").wait(8000).barriers("down"),
      down: () => this.wait(SETTLE_MS),
    };
    const names = Object.keys(stages);
    for (const name of names.slice(0, names.indexOf(stage) + 1)) stages[name]();
    return this;
  }

  /** Sets the route and clears its signal over lowered barriers. */
  clearSignal(line = 0) {
    if (this.settings.crossingClear) this.press("clear");
    return this.line({ routeSet: true }, line).line({ signalAtDanger: false }, line);
  }

  replaceSignal(line = 0) {
    return this.line({ routeSet: false, signalAtDanger: true }, line).wait(0);
  }

  /** Takes a train that is in the overrun section over the crossing, in the proper order. */
  cross(line = 0) {
    this.line({ crossing: true }, line).line({ overrun: false }, line).line({ exit: true }, line);
    return this.line({ crossing: false }, line);
  }

  passTrain(line = 0) {
    return this.line({ overrun: true }, line).replaceSignal(line).cross(line);
  }

  /** What a road user is shown and what the barriers are told. */
  get road() {
    return named(["amber", "reds", "sounders", "lowerLeft", "lowerRight", "raise"], (name) => this.demands[name]);
  }

  get driver() {
    const { yellow, whites } = this.demands;
    return named(["yellow", "whiteWest", "whiteEast"], (_, at) => (at === 0 ? yellow : whites & at));
  }

  get indicators() {
    return named(["raised", "lowered", "reds"], (name) => this.panel[name]);
  }

  /** The numbers of the lines whose signals are released. */
  get released() {
    return named([0, 1, 2, 3], (line) => (this.demands.releases >> line) & 1);
  }

  get refusal() {
    return Refusal[this.demands.refusal];
  }

  get alarms() {
    return alarmNames(this.panel.alarms & ~HEEDS);
  }

  get heeds() {
    return alarmNames(this.panel.alarms & HEEDS);
  }

  get sounding() {
    return this.panel.unacknowledged !== 0;
  }

  get buzzing() {
    return alarmNames(this.panel.unacknowledged & ~HEEDS);
  }
}

/** A healthy crossing, taken from the open road to a stage of a closure. */
export function rigAt(site, stage = "open", changes = {}) {
  return new Rig(site, changes).recover().closeTo(stage);
}
