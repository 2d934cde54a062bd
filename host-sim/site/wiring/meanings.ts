import { kindName } from "../../../runtime/site/point-names.js";
import type { FIXED_PINS } from "../../../runtime/vital/board.js";

/** What a wire means to whoever connects it. */
export interface Meaning {
  /** When an input's contact is closed, or what an output works while it is on. */
  readonly active: string;
  /** What an input reads as with its wire broken, or what becomes of an output's load. */
  readonly broken: string;
  /** What an output does once its node's heartbeat relay has dropped. */
  readonly dropped?: "off" | "on" | "on for 5 s" | "flasher A" | "flasher B";
}

const input = (active: string, broken: string): Meaning => ({ active, broken });
const output = (active: string, broken: string, dropped: Meaning["dropped"] = "off"): Meaning => {
  return { active, broken, dropped };
};

/** By dictionary name, then by last word, then by group: the first that is here stands. */
const MEANINGS: Readonly<Record<string, Meaning>> = {
  "down-contact": input("barrier down", "not down"),
  "off-down-contact": input("barrier off its rest", "not risen"),
  "angle-contact": input("above the reds-out angle", "too low for reds out"),
  "up-contact": input("barrier fully raised", "not raised"),
  intact: input("boom in line", "dislocated"),
  "amber-proving": input("lamp drawing current", "lamp dead"),
  "red-a-proving": input("lamp drawing current", "lamp dead"),
  "red-b-proving": input("lamp drawing current", "lamp dead"),
  "red-proving": input("lamp drawing current", "lamp dead"),
  "green-proving": input("lamp drawing current", "lamp dead"),
  "detector.*.clear": input("scanning, and nothing there", "obstructed"),
  "detector.*.healthy": input("detector working", "detector failed"),
  "checker.*.clear": input("scanning, and nothing there", "obstructed"),
  "echo.*": input("its output is live", "self-test alarm"),
  "permit-proving": input("permit open", "self-test alarm"),
  route: input("route set", "no route"),
  "at-danger": input("signal at Danger", "signal off"),
  track: input("section clear", "occupied"),
  "track.*": input("section clear", "occupied"),
  treadle: input("no wheel for 500 ms", "a wheel"),
  plunger: input("pressed", "not pressed"),
  "hand-signal.*": input("pressed", "not pressed"),
  stop: input("not pressed", "pressed"),
  button: input("pressed", "not pressed"),
  key: input("key on", "key off"),
  "switch.auto-lower": input("automatic lowering on", "switched off"),
  "switch.auto-raise": input("automatic raising on", "switched off"),
  "switch.local": input("remote control", "local control taken"),
  "switch.remote-danger": input("signals may clear", "signals put to Danger"),
  "switch.line-open": input("line closed", "line open"),
  "mains.available": input("mains on", "mains failed"),
  "for-train-contact": input("gate set for a train", "not set for a train"),
  "for-road-contact": input("gate set for the road", "not set for the road"),
  "locked-contact": input("gate locked", "not locked"),
  "unlocked-contact": input("gate unlocked", "not proved unlocked"),
  "clear-back": input("not pressed", "alarm"),
  "raise-back": input("not pressed", "alarm"),
  "maintenance-back": input("maintenance key off", "alarm"),
  "checker.*.approach": input("section clear", "occupied"),
  "checker.*.overrun": input("section clear", "occupied"),
  "checker.*.crossing": input("second detector clear", "occupied"),
  "checker.crossing": input("second detector clear", "occupied"),
  "checker.*.strike-in": input("no wheel for 500 ms", "a wheel"),
  "checker.*.strike-out": input("no wheel for 500 ms", "a wheel"),
  "checker.*.pressed": input("plunger pressed", "not pressed"),
  "checker.*.set": input("route set", "no route"),
  "checker.*.on": input("key on", "key off"),
  "checker.local": input("remote control", "local control taken"),
  "checker.remote-danger": input("signals may clear", "signals put to Danger"),
  "checker.supply": input("the lamps' node has 24 V", "checker feeds the lamps"),
  "go-fed": input("release, white or green on", "alarm"),
  "go-lit": input("white drawing current", "lamp dead"),
  "sign-fed": input("yellow or indicator switched on", "alarm"),
  "sign-lit": input("lamp drawing current", "lamp dead"),
  "open-back": input("relay open", "alarm"),
  "hold-back": input("relay open", "alarm"),
  "sign-back": input("relay open", "alarm"),
  "go-back": input("relay open", "alarm"),

  "checker.open": output("raise or gate lock connected", "road stays closed"),
  "checker.hold": output("holds connected", "barriers fall", "on for 5 s"),
  "checker.sign": output("yellows or indicator connected", "dark"),
  "checker.*.go": output("release, white or green fed", "train held, or no green"),
  "checker.amber": output("every amber lit", "no second feed"),
  "checker.first-red": output("every first red lit", "no second feed"),
  "checker.second-red": output("every second red lit", "no second feed"),
  "checker.sounders": output("sounding", "no second feed"),
  "checker.alarm": output("alarm lamp lit", "no second feed"),

  amber: output("lamp lit", "dark, and proved dead"),
  "red-a": output("lamp lit", "dark, and proved dead", "flasher A"),
  "red-b": output("lamp lit", "dark, and proved dead", "flasher B"),
  "light.*.red": output("lamp lit", "dark, and proved dead", "on"),
  "light.*.green": output("lamp lit", "dark, and proved dead"),
  "detector.*.scan": output("detector scans", "never clear"),
  pedestrian: output("lamp lit", "dark, not detected", "flasher A"),
  "sounder.*.on": output("sounding", "silent, not detected"),
  "sounder.*.quiet": output("night volume", "full volume"),
  "barrier.*.lower": output("drive down", "barrier holds"),
  "barrier.*.raise": output("drive up", "barrier holds"),
  "barrier.*.hold": output("barrier held", "barrier falls", "on for 5 s"),
  "sounder.*.fast": output("faster warble", "normal warble"),
  enable: output("drives connected", "barrier holds"),
  "hold-enable": output("hold connected", "barrier falls"),
  permit: output("permit closed", "trains held"),
  "barrier.*.lamps": output("lamps lit", "dark, not detected", "on"),
  floodlight: output("floodlight on", "dark, not detected", "on"),
  release: output("signal may clear", "signal at Danger"),
  driver: output("lamp unit flashing", "dark: no authority"),
  "gate.*.lamp": output("lamp lit", "dark, not detected", "on"),
  "gate.*.free": output("electric lock lifted", "gate held"),
  "gate.*.enable": output("electric lock connected", "gate held"),
  buzzer: output("sounding", "silent, not detected", "on"),
  indicator: output("lamp lit", "dark, not detected"),
  "alarm.node": output("lamp lit", "dark, not detected", "on"),
  "alarm.any": output("lamp lit", "dark, not detected", "on"),
  alarm: output("lamp lit", "dark, not detected"),
};

export function meaningOf(point: string): Meaning {
  const words = point.split(".");
  // Lines and gates are named by the user, so an ID is never looked up.
  const key = [kindName(point), words[words.length - 1], words[0]].find((name) => Object.hasOwn(MEANINGS, name));
  if (key === undefined) throw new Error(`${point} has no description`);
  return MEANINGS[key];
}

export interface FixedPin extends Meaning {
  readonly direction: "input" | "output" | "both";
  readonly level: "low" | "toggling" | "serial";
}

const fixed = (
  direction: FixedPin["direction"],
  level: FixedPin["level"],
  active: string,
  broken: string,
): FixedPin => {
  return { direction, level, active, broken };
};

const LINK = fixed("input", "low", "link fitted", "node will not start");

export const FIXED_MEANINGS: Readonly<Record<keyof typeof FIXED_PINS, FixedPin>> = {
  consoleTransmit: fixed("output", "serial", "to the USB bridge", "no console"),
  consoleReceive: fixed("input", "serial", "from the USB bridge", "no console"),
  heartbeat: fixed("output", "toggling", "holds the relay up", "relay drops"),
  busReceive: fixed("input", "serial", "from the RS-485 bus", "link lost"),
  busTransmit: fixed("output", "serial", "to the RS-485 bus", "link lost"),
  i2cData: fixed("both", "serial", "expanders and clock", "expanders fail, relay drops"),
  i2cClock: fixed("output", "serial", "expanders and clock", "expanders fail, relay drops"),
  maintenanceKey: fixed("input", "low", "key on", "key off"),
  relayProving: fixed("input", "low", "relay up", "relay dropped"),
  positionA: LINK,
  positionB: LINK,
  positionC: LINK,
  positionD: LINK,
};
