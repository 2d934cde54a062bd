import { Alarm } from "../../sequencer/parts/alarms.js";
import type { Inputs } from "../../sequencer/parts/inputs.js";
import { Relay, type Seen } from "./checker/terms.js";
import { Demand, Indication, Lamp } from "./signals.js";

/** The parts of the sequencer's `Inputs`, each under its name there. The first is `Inputs` itself. */
export enum Part {
  inputs = 1,
  points,
  barriers,
  roadSignals,
  lines,
  track,
  gates,
  lights,
  detectors,
}

/** What an input is to the permit of its own barrier or gate. */
export enum Proof {
  /** The permit closes only while this contact is made, or only while it is broken. */
  made = 1,
  broken,
  /** The permit's own back contact. */
  back,
}

/** What must be showing for an output to be given a test pulse, so that the road sees and hears nothing of it. `Lamp` has the first three bits. */
export enum Cover {
  sounding = 8,
  silent = 16,
  always = 32,
}

/** A kind of wire. An input is a contact to ground, so a broken wire reads as open, and open is always the safe reading. */
export interface PointKind {
  /** Site data stores this number: never change or reuse one. Inputs have those below `FIRST_OUTPUT`. */
  readonly code: number;
  /** The equipment that it is of, where that matters. */
  readonly part?: Part;
  /** The lamp that an output lights, or whose current an input senses. */
  readonly lamp?: Lamp;

  /** The field of that part which an input sets. One with none is for its own node's use. */
  readonly field?: string;
  /** It is named for an end of a single line, which is its unit. `field` is the first end's, and this is the second's. */
  readonly secondField?: string;
  /** The field is true when the contact is open. */
  readonly inverted?: true;
  /** A push-button: a brief closure must not be lost. */
  readonly button?: true;
  /** Has no wire of its own: it is the down contact, held through a gust of wind. */
  readonly seated?: true;
  readonly proof?: Proof;
  /** For an input of the checker, the field that it sets there. */
  readonly seen?: keyof Seen;
  /** It repeats the input of its unit that has one of these codes, by a wire or a contact of its own. */
  readonly twins?: readonly number[];
  /** It is wired to the output in the row before it. Only the self-tests read it. */
  readonly echo?: true;

  /** Any other output is on while one of its bits is set in the demand, the indication or the alarm word. */
  readonly demand?: number;
  /** At the checker, its `Relay` bits stand in place of the indications. */
  readonly indication?: number;
  readonly alarm?: number;
  /** A closure may never turn it on, so where it has an echo it is given a pulse. */
  readonly pulsed?: Cover | Lamp;
}

export const FIRST_OUTPUT = 128;

/** The dictionary of points. The names are for the host and the console: `*` stands for an ID, or an end of a line. */
export const INPUT_KINDS: Readonly<Record<string, PointKind>> = {
  "barrier.*.down-contact": { code: 0, part: Part.barriers, field: "down" },
  "barrier.*.seated": { code: 1, part: Part.barriers, field: "seated", seated: true, proof: Proof.made },
  "barrier.*.off-down-contact": { code: 2, part: Part.barriers, field: "offDown", proof: Proof.broken },
  "barrier.*.angle-contact": { code: 3, part: Part.barriers, field: "high" },
  "barrier.*.up-contact": { code: 4, part: Part.barriers, field: "up" },
  "barrier.*.intact": { code: 5, part: Part.barriers, field: "intact", proof: Proof.made },
  "barrier.*.permit-proving": { code: 6, part: Part.barriers, proof: Proof.back },
  "road.*.amber-proving": { code: 7, part: Part.roadSignals, field: "amber", lamp: Lamp.amber },
  "road.*.red-a-proving": { code: 8, part: Part.roadSignals, field: "redA", lamp: Lamp.redA },
  "road.*.red-b-proving": { code: 9, part: Part.roadSignals, field: "redB", lamp: Lamp.redB },
  "route.*.set": { code: 10, part: Part.lines, field: "routeSet" },
  "signal.*.at-danger": { code: 11, part: Part.lines, field: "signalAtDanger" },
  "track.*.outer": { code: 12, part: Part.lines, field: "outer", inverted: true },
  "track.*.approach": { code: 13, part: Part.lines, field: "approach", inverted: true },
  "track.*.overrun": { code: 14, part: Part.lines, field: "overrun", inverted: true },
  "track.*.crossing": { code: 15, part: Part.lines, field: "crossing", inverted: true },
  "track.*.exit": { code: 16, part: Part.lines, field: "exit", inverted: true },
  "track.*": { code: 17, part: Part.track, field: "west", secondField: "east", inverted: true },
  "track.crossing": { code: 18, part: Part.track, field: "crossing", inverted: true },
  "track.summit": { code: 19, part: Part.track, field: "summit", inverted: true },
  "hand-signal.*": { code: 20, part: Part.track, field: "handSignalWest", secondField: "handSignalEast", button: true },
  "button.*.lower": { code: 21, part: Part.points, field: "lower", button: true },
  "button.*.raise": { code: 22, part: Part.points, field: "raise", button: true },
  "button.*.clear": { code: 23, part: Part.points, field: "clear", button: true },
  "button.*.stop": { code: 24, part: Part.points, field: "stop", button: true, inverted: true },
  "button.*.acknowledge": { code: 25, part: Part.points, field: "acknowledge", button: true },
  "button.*.picture": { code: 26, part: Part.points, field: "picture", button: true },
  "key.*.on": { code: 27, part: Part.points, field: "keyOn" },
  "switch.auto-lower": { code: 28, part: Part.inputs, field: "autoLower" },
  "switch.auto-raise": { code: 29, part: Part.inputs, field: "autoRaise" },
  "switch.local": { code: 30, part: Part.inputs, field: "local", inverted: true },
  "switch.remote-danger": { code: 31, part: Part.inputs, field: "remoteDanger", inverted: true },
  "switch.line-open": { code: 32, part: Part.inputs, field: "lineOpen", inverted: true },
  "mains.available": { code: 33, part: Part.inputs, field: "mains" },
  "gate.*.for-train-contact": { code: 34, part: Part.gates, field: "forTrain", proof: Proof.made },
  "gate.*.for-road-contact": { code: 35, part: Part.gates, field: "forRoad", proof: Proof.broken },
  "gate.*.locked-contact": { code: 36, part: Part.gates, field: "locked", proof: Proof.made },
  "gate.*.unlocked-contact": { code: 37, part: Part.gates, field: "unlocked", proof: Proof.broken },
  "gate.*.permit-proving": { code: 38, part: Part.gates, proof: Proof.back },
  "treadle.*.strike-in": { code: 39, part: Part.lines, field: "strikeIn", inverted: true },
  "treadle.*.strike-out": { code: 40, part: Part.lines, field: "strikeOut", inverted: true },
  "plunger.*.pressed": { code: 41, part: Part.lines, field: "plunger", button: true },
  "button.*.clear-back": { code: 42, twins: [23], button: true, inverted: true },
  "button.*.raise-back": { code: 43, twins: [22], button: true, inverted: true },
  "switch.maintenance-back": { code: 44, twins: [], inverted: true },
  "checker.*.approach": { code: 45, seen: "near", twins: [13, 17], inverted: true },
  "checker.*.overrun": { code: 46, seen: "near", twins: [14], inverted: true },
  "checker.*.crossing": { code: 47, seen: "crossing", twins: [15], inverted: true },
  "checker.crossing": { code: 48, seen: "crossing", twins: [18], inverted: true },
  "checker.*.strike-in": { code: 49, seen: "strikeIn", twins: [39], inverted: true },
  "checker.*.strike-out": { code: 50, seen: "strikeOut", twins: [40], inverted: true },
  "checker.*.pressed": { code: 51, seen: "plunger", twins: [41] },
  "checker.*.set": { code: 52, seen: "route", twins: [10] },
  "checker.*.at-danger": { code: 53, seen: "atDanger", twins: [11] },
  "checker.*.down-contact": { code: 54, seen: "down", twins: [0] },
  "checker.*.up-contact": { code: 55, seen: "up", twins: [4] },
  "checker.*.for-train-contact": { code: 56, seen: "forTrain", twins: [34] },
  "checker.*.locked-contact": { code: 57, seen: "locked", twins: [36] },
  "checker.*.on": { code: 58, seen: "pointKey", twins: [27] },
  "checker.local": { code: 59, seen: "local", twins: [30], inverted: true },
  "checker.remote-danger": { code: 60, seen: "remoteDanger", twins: [31], inverted: true },
  "checker.supply": { code: 61, seen: "unsupplied", inverted: true },
  "checker.*.go-fed": { code: 62, seen: "goFed" },
  "checker.*.go-lit": { code: 63, seen: "goLit" },
  "checker.*.sign-fed": { code: 64, seen: "signFed" },
  "checker.*.sign-lit": { code: 65, seen: "signLit" },
  "checker.open-back": { code: 66, seen: "openBack" },
  "checker.hold-back": { code: 67, seen: "holdBack" },
  "checker.sign-back": { code: 68, seen: "signBack" },
  "checker.*.go-back": { code: 69, seen: "goBack" },
  "light.*.red-proving": { code: 70, part: Part.lights, field: "red" },
  "light.*.green-proving": { code: 71, part: Part.lights, field: "green" },
  "detector.*.clear": { code: 72, part: Part.detectors, field: "clear" },
  "detector.*.healthy": { code: 73, part: Part.detectors, field: "healthy" },
  "checker.*.clear": { code: 74, seen: "clear", twins: [72] },
  "echo.*": { code: 75, echo: true },
};

export const OUTPUT_KINDS: Readonly<Record<string, PointKind>> = {
  "road.*.amber": { code: 128, lamp: Lamp.amber },
  "road.*.red-a": { code: 129, part: Part.roadSignals, lamp: Lamp.redA },
  "road.*.red-b": { code: 130, part: Part.roadSignals, lamp: Lamp.redB },
  "pedestrian.*.lamp": { code: 131, lamp: Lamp.redA },
  "sounder.*.on": { code: 132, demand: Demand.sounders },
  "sounder.*.quiet": { code: 133, demand: Demand.quiet, pulsed: Cover.silent },
  "sounder.*.fast": { code: 134, demand: Demand.fastWarble, pulsed: Cover.silent },
  /** A right-hand barrier takes `lowerRight` instead, and rises for `raiseRight` too. */
  "barrier.*.lower": { code: 135, demand: Demand.lowerLeft },
  "barrier.*.raise": { code: 136, demand: Demand.raise },
  "barrier.*.hold": { code: 137, demand: Demand.hold },
  /** The second switch, in series with every drive. */
  "barrier.*.enable": { code: 138, demand: Demand.lowerLeft | Demand.raise },
  /** A hold has one of its own, or one broken wire would take both drive and hold from a barrier that was rising. */
  "barrier.*.hold-enable": { code: 139, demand: Demand.hold },
  "barrier.*.permit": { code: 140, part: Part.barriers, demand: Demand.permit },
  "barrier.*.lamps": { code: 141, demand: Demand.barrierLamps },
  "floodlight.on": { code: 142, demand: Demand.floodlight },
  /** Each line takes the next bit up. */
  "signal.*.release": { code: 143, demand: Demand.release },
  "driver.*.yellow": { code: 144, demand: Demand.yellow },
  /** The second end takes the next bit up. */
  "driver.*.white": { code: 145, demand: Demand.white },
  "gate.*.lamp": { code: 146, demand: Demand.gateLamps },
  "gate.*.free": { code: 147, demand: Demand.freeGates },
  "gate.*.enable": { code: 148, demand: Demand.freeGates },
  "gate.*.permit": { code: 149, part: Part.gates, demand: Demand.permit },
  "indicator.*.raised": { code: 150, indication: Indication.raised },
  "indicator.*.lowered": { code: 151, indication: Indication.lowered },
  "indicator.*.reds": { code: 152, indication: Indication.reds },
  "indicator.*.cctv": { code: 153, indication: Indication.cctv },
  "indicator.*.local": { code: 154, indication: Indication.local, pulsed: Cover.always },
  "indicator.*.buzzer": { code: 155, indication: Indication.buzzer, pulsed: Cover.always },
  "indicator.*.gates-locked": { code: 156, indication: Indication.gatesLocked },
  "indicator.*.mains-available": { code: 157, indication: Indication.mainsOn },
  "indicator.*.mains-failed": { code: 158, indication: Indication.mainsOff, pulsed: Cover.always },
  "indicator.*.standby-in-use": { code: 159, indication: Indication.mainsOff, pulsed: Cover.always },
  "alarm.dislocation": { code: 160, alarm: Alarm.dislocation, pulsed: Cover.always },
  "alarm.mains": { code: 161, alarm: Alarm.mains, pulsed: Cover.always },
  "alarm.reds": { code: 162, alarm: Alarm.reds, pulsed: Cover.always },
  "alarm.slow-raise": { code: 163, alarm: Alarm.slowRaise, pulsed: Cover.always },
  "alarm.node": { code: 164, alarm: Alarm.node, pulsed: Cover.always },
  "alarm.barrier": { code: 165, alarm: Alarm.barrier, pulsed: Cover.always },
  "alarm.gate": { code: 166, alarm: Alarm.gate, pulsed: Cover.always },
  "alarm.not-raised": { code: 167, alarm: Alarm.notRaised, pulsed: Cover.always },
  "alarm.irregular": { code: 168, alarm: Alarm.irregular, pulsed: Cover.always },
  /** Lit by every alarm, so that one with no lamp of its own still sends the operator to the console. */
  "alarm.any": { code: 169, alarm: -1, pulsed: Cover.always },
  "checker.open": { code: 170, indication: Relay.open },
  "checker.hold": { code: 171, indication: Relay.hold },
  "checker.sign": { code: 172, indication: Relay.sign },
  /** Each line takes the next bit up. */
  "checker.*.go": { code: 173, indication: Relay.go, part: Part.lines },
  "checker.amber": { code: 174, indication: Relay.amber, pulsed: Lamp.amber },
  "checker.first-red": { code: 175, indication: Relay.firstRed, pulsed: Lamp.redA },
  "checker.second-red": { code: 176, indication: Relay.secondRed, pulsed: Lamp.redB },
  "checker.sounders": { code: 177, indication: Relay.sounders, pulsed: Cover.sounding },
  "checker.alarm": { code: 178, indication: Relay.alarm, pulsed: Cover.always },
  "light.*.red": { code: 179, demand: Demand.reds },
  "light.*.green": { code: 180, demand: Demand.green },
  "detector.*.scan": { code: 181, demand: Demand.scan },
  "alarm.obstacle": { code: 182, alarm: Alarm.obstacle, pulsed: Cover.always },
  "alarm.detector": { code: 183, alarm: Alarm.detector, pulsed: Cover.always },
};

/** Every kind, by its code. */
export const POINT_KINDS: readonly PointKind[] = Object.values({ ...INPUT_KINDS, ...OUTPUT_KINDS }).reduce<PointKind[]>(
  (kinds, kind) => Object.assign(kinds, { [kind.code]: kind }),
  [],
);

type Holder = Record<string, boolean | number>;

/** The object in the sequencer's inputs that holds this kind's field. Gates have one each. */
export function inputHolder(inputs: Inputs, kind: PointKind, unit: number): Holder | undefined {
  const part: unknown = kind.part === Part.inputs ? inputs : inputs[Part[kind.part as Part] as keyof Inputs];
  return Array.isArray(part) ? part[unit] : (part as Holder);
}

/** Gives the sequencer the reading of a contact. Its field is a flag, or has a bit for each unit. */
export function setInput(inputs: Inputs, kind: PointKind, unit: number, closed: number): void {
  const field = unit && kind.secondField ? kind.secondField : kind.field;
  const holder = field && inputHolder(inputs, kind, unit);
  if (!holder) return;
  const on = kind.inverted ? closed ^ 1 : closed;
  const was = holder[field];
  holder[field] = typeof was === "number" ? (was & ~(1 << unit)) | (on << unit) : on === 1;
}
