import { z } from "zod";
import { USUAL_ENDS } from "../../runtime/site/point-names.js";
import { InputError } from "../base/text/input-error.js";
import { formatDuration, parseDuration, parseLength, parseSpeed } from "../base/text/quantities.js";
import { parseTimeOfDay } from "../base/text/uk-time.js";
import { type Boarded, BUS_KINDS } from "./boards/profile.js";
import { RULE_IDS } from "./rules.js";

const SITE_FORMAT = 1;
export const USUAL_SIDES: readonly string[] = ["north", "south"];
export const KIND_NAMES = [
  "signalled",
  "keyed",
  "gates",
  "signs",
  "half-barriers",
  "locally-monitored",
  "interlocked-gates",
  "stop-lights",
] as const;
export type KindName = (typeof KIND_NAMES)[number];
/** The two ways over a crossing that is worked by the train. */
export const LINES = ["up", "down"] as const;
export type LineName = (typeof LINES)[number];

type Typed = z.ZodType<string | number, string | number>;

/** The pattern is only for editors, so that they mark a missing unit. The reader has better words for that. */
const WITH_UNIT = z.string().meta({ pattern: "^[0-9].*[A-Za-z]$" });

/** What was typed, which `read` turns into a value or refuses with an `InputError`. */
function parsed<T>(typed: Typed, read: (text: string) => T): z.ZodType<T, string | number> {
  return typed.transform((value, context) => {
    try {
      return read(String(value));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.addIssue({ code: "custom", message: error.message });
      return z.NEVER;
    }
  });
}

function within(value: number, min: number, max: number, format: (value: number) => string): number {
  if (value >= min && value <= max) return value;
  throw new InputError(`${format(value)} is out of range. Use ${format(min)} to ${format(max)}.`);
}

const time = (min: string, max: string): z.ZodType<number, string | number> =>
  parsed(WITH_UNIT, (text) => within(parseDuration(text), parseDuration(min), parseDuration(max), formatDuration));
const length = (min: number, max: number): z.ZodType<number, string | number> =>
  parsed(WITH_UNIT, (text) => within(parseLength(text), min, max, (metres) => `${metres}m`));

/** Metres a second. */
const speed = parsed(WITH_UNIT, (text) =>
  within(parseSpeed(text), 2.2, 55.9, (it) => `${Math.round(it / 0.44704)}mph`),
);

/** Minutes into the day. */
const timeOfDay = parsed(z.union([z.string(), z.number()]), parseTimeOfDay);

const id = z
  .string()
  .regex(/^[a-z0-9][a-z0-9-]{0,31}$/, "use up to 32 letters, digits and hyphens, starting with a letter or digit.");
const place = z
  .string()
  .regex(/^[a-z][a-z0-9]{0,11}$/, "use one word of up to 12 letters and digits, starting with a letter.");
const title = z.string().min(1).max(200);
const paragraph = parsed(z.union([z.string(), z.number()]), (text) => {
  if (text.trim().length > 0 && text.length <= 40) return text.trim();
  throw new InputError("write a paragraph number of up to 40 characters, such as 27(c).");
}).describe("The paragraph of the Order, such as 27(c).");
const range = z.strictObject({ min: time("1s", "60s"), max: time("1s", "60s"), paragraph });

const order = z
  .strictObject({
    title: title.describe("The Order's title, or that of whatever document governs the crossing."),
    amber: z.strictObject({ about: time("1s", "30s"), paragraph }).optional(),
    redBeforeDescent: range.optional().describe("From the first red to the first barrier moving."),
    descent: range.optional().describe("How long each barrier takes to come down."),
    redsOut: z
      .strictObject({ when: z.enum(["before-45", "about-45", "from-45", "before-raised"]), paragraph })
      .optional(),
    warning: z
      .strictObject({ min: time("10s", "2m"), paragraph })
      .optional()
      .describe("Where trains strike in: the least time from the first amber to the train."),
    rise: range.optional().describe("How long each barrier takes to go up."),
    redsAgain: z
      .strictObject({ after: time("5s", "2m"), paragraph })
      .optional()
      .describe("The reds show again if the barriers are not up by this time."),
    anotherTrain: z
      .strictObject({ min: time("1s", "60s"), fasterWarble: z.boolean(), paragraph })
      .optional()
      .describe(
        "The barriers stay down for another train, unless the road would get this long from the start of the rise.",
      ),
    bothDownFirst: z
      .strictObject({ paragraph })
      .optional()
      .describe("Once the barriers have started down, neither rises until both have been down."),
    notRaised: z
      .strictObject({ about: time("1m", "1h"), paragraph })
      .optional()
      .describe("An alarm sounds if the barriers are not shown raised for this long."),
    powerIndicator: z
      .strictObject({ shows: z.enum(["mains-available", "mains-failed", "standby-in-use"]), paragraph })
      .optional(),
    redsIndicator: z.strictObject({ needs: z.enum(["each-side", "each-signal"]), paragraph }).optional(),
    overrun: z
      .strictObject({
        sounders: z.boolean().describe("Whether the sounders start too."),
        lowering: z.enum(["by-hand", "barred"]).describe("Whether a fresh 'lower' is obeyed with the train inside."),
        paragraph,
      })
      .optional()
      .describe("A signal passed at Danger lights the reds. Leave it out for no response."),
    redsAlarm: z
      .strictObject({ when: z.enum(["one-side", "any-signal"]), paragraph })
      .optional()
      .describe("The reds alarm is for all the reds facing one way, the default, or for both reds of any one signal."),
    darkSignal: z
      .strictObject({ paragraph })
      .optional()
      .describe("With both reds of any one signal dead, only local control can start the barriers down."),
    riseHalts: range.optional().describe("Barriers that are not up by this time stop where they are, under reds."),
    failureStays: z
      .strictObject({ paragraph })
      .optional()
      .describe("The warning of a slow rise stays until the barriers are fully down, or fully up with the reds out."),
    summit: z
      .strictObject({ paragraph })
      .optional()
      .describe("Interlocked gates are held until a train on the first line, which climbs, has cleared the summit."),
    slowLowering: z
      .strictObject({ paragraph })
      .optional()
      .describe("A slow descent gives an audible and visual warning."),
    night: z.strictObject({ from: timeOfDay, to: timeOfDay, paragraph }).optional(),
    handSignal: z
      .strictObject({ from: z.array(z.string().max(80)).max(8), paragraph })
      .optional()
      .describe("The ends whose trains wait at their first board for a hand signal."),
    paragraphs: z
      .partialRecord(z.enum(RULE_IDS), paragraph)
      .default({})
      .describe("The paragraph behind each other rule. The site must have the equipment for every rule named here."),
    ifProvided: z
      .array(z.enum(RULE_IDS))
      .default([])
      .describe("Rules that the Order makes only if the equipment is there."),
  })
  .describe("What the Order demands. The monitor judges every run against this part.");

const ways = z.array(z.enum(LINES)).max(2).default([]);
const equipment = z
  .strictObject({
    barriers: z
      .array(z.string().max(80))
      .max(4)
      .default([])
      .describe("The two left-hand barriers, or all four. Each is named for its side, as north-left is."),
    roadSignals: z
      .array(id)
      .max(12)
      .default([])
      .describe("Each name starts with the side whose traffic it faces, as north-left does."),
    pedestrianLights: z.boolean().default(false),
    lines: z.array(id).max(4).default([]).describe("One to four lines, each with a protecting signal."),
    tracks: z
      .number()
      .int()
      .min(1)
      .max(2)
      .optional()
      .describe(
        "Where trains strike in: one track, the default, or two. With signals: 1 if two lines are the two ways over one track.",
      ),
    buttons: z.array(z.enum(["lower", "raise", "clear", "stop", "picture"])).default([]),
    switches: z.array(z.enum(["local", "auto-lower", "auto-raise", "remote-danger"])).default([]),
    cctv: z.boolean().default(false),
    alarms: z.array(z.enum(["dislocation", "mains", "reds", "slow-raise"])).default([]),
    obstacleDetectors: z
      .number()
      .int()
      .min(0)
      .max(2)
      .default(0)
      .describe("With signals: one or two detectors take the place of 'crossing clear'."),
    gates: z.array(id).max(8).default([]),
    axleCounters: z
      .boolean()
      .default(false)
      .describe("Axle counters, and not track circuits, detect trains in the sections."),
    treadles: ways.describe(
      "The lines whose strike-in has a treadle, which feels only wheels that run towards the road.",
    ),
    treadlesAlone: z
      .boolean()
      .default(false)
      .describe("There are no sections. Each line has a treadle at its strike-in, and one beyond the road."),
    plungers: ways.describe("The lines with a plunger, with which a driver who is standing starts the warning."),
    secondChannel: z
      .boolean()
      .default(false)
      .describe("Adds a node named checker, with its own wires and relays, so that no single fault is dangerous."),
    echoes: z
      .boolean()
      .default(false)
      .describe("With the second channel: wires each unproved output back to an input, so that each closure tests it."),
    crossChecks: z
      .boolean()
      .default(false)
      .describe("The wires that catch a node that runs on and is wrong: permits, second switches and position links."),
  })
  .prefault({})
  .describe("What is installed.");

const settings = z
  .strictObject({
    amber: time("1s", "30s").optional().describe("By default, the Order's figure."),
    redBeforeDescent: time("1s", "60s").optional().describe("By default, the middle of the Order's range."),
    redsOutAngle: z
      .number()
      .int()
      .min(10)
      .max(75)
      .optional()
      .describe("Degrees. Where each barrier's angle cam is set."),
    autoRaise: z.boolean().default(false).describe("Rise behind each train. An auto-raise switch can turn it off."),
    night: z
      .strictObject({ from: timeOfDay, to: timeOfDay })
      .optional()
      .describe("Quieter sounders, in UK local time. By default, the Order's hours, if it has any."),
    approachLock: time("10s", "10m").prefault("120s").describe("Long enough for a train to stop."),
    sectionClear: time("500ms", "10s")
      .prefault("2s")
      .describe("How long a section must read clear before it counts as clear."),
    pace: time("50ms", "10s")
      .optional()
      .describe(
        "A crossing section that occupies sooner after the one before proves no passage. By default, from the distances.",
      ),
    pictureLead: time("0s", "30s")
      .prefault("0s")
      .describe("How long the CCTV picture leads the amber of an automatic closure."),
    pictureHold: time("10s", "10m").prefault("2m").describe("How long the picture button calls the picture for."),
    scan: time("1s", "10s")
      .prefault("2s")
      .describe(
        "Obstacle detectors: how long the scan must stay clear before a signal does, or obstructed before the right barriers rise.",
      ),
    obstructed: time("10s", "5m")
      .prefault("30s")
      .describe("Obstacle detectors: a crossing that is obstructed for longer is alarmed."),
    wind: time("0s", "1s").prefault("500ms").describe("A shorter loss of 'down' leaves the signals off."),
    slowRaise: time("5s", "2m").prefault("15s"),
    unbidden: time("200ms", "2s").prefault("500ms").describe("How long a barrier may droop before the reds show."),
    keyLeftOn: time("1m", "24h").prefault("10m").describe("A maintenance key that is on for longer is alarmed."),
    longClosure: time("1m", "24h").prefault("10m").describe("A longer closure is reported."),
    recovery: time("2s", "7s").prefault("3s").describe("How long every node must be healthy before a failure ends."),
    flashesPerMinute: z.number().min(62).max(88).default(75),
    immediately: time("100ms", "500ms").prefault("100ms").describe("What the monitor allows for 'immediately'."),
    about: time("100ms", "1s").prefault("250ms").describe("What the monitor allows either side of 'about'."),
    raiseWait: time("1s", "2m").prefault("10s").describe("Keyed points: the wait to rise when no train has passed."),
    yellowNeedsMains: z.boolean().default(true).describe("Keyed points: false lets the yellow show on standby."),
    whiteNeedsMains: z.boolean().default(true).describe("Keyed points: false lets the white show on standby."),
    leaving: time("10s", "10m")
      .prefault("2m")
      .describe(
        "A section beyond the road that stays occupied for longer is alarmed, and at half barriers closes the road.",
      ),
    trainGap: time("2s", "2m")
      .prefault("10s")
      .describe("Treadles: wheels that are farther apart may be another train."),
    redsRest: time("0s", "10s")
      .prefault("3s")
      .describe("Reds that a slow rise would bring back within this time stay on."),
    dwell: z
      .partialRecord(z.enum(LINES), time("5s", "30m"))
      .default({})
      .describe("For a line with a stop: a timer closes the road this long after a train comes onto the approach."),
    notRaised: time("1m", "1h")
      .prefault("3m")
      .describe("Strike-in: barriers not shown raised for longer sound the alarm."),
    timeOut: time("1m", "24h")
      .prefault("3m")
      .describe(
        "Locally monitored: a train that stays longer on an approach loses its white light. Stop lights: they go out for one that stands so long.",
      ),
    whiteOut: time("10s", "10m").prefault("30s").describe("Locally monitored: how long the road then stays closed."),
    gateUnlocked: time("10s", "24h").prefault("2m").describe("A gate unlocked for longer is warned of."),
    gateOpen: time("10s", "24h").prefault("10m").describe("A gate out of its normal position for longer is warned of."),
    handSignal: time("10s", "1h").prefault("5m").describe("How long a recorded hand signal stands."),
  })
  .prefault({})
  .describe("What we chose, within the Order.");

const boards = z.array(length(5, 2000)).max(2).prefault([]);
const approach = z.strictObject({
  length: length(20, 20_000).optional().describe("By default, world.approach."),
  speed: speed.optional().describe("By default, world.lineSpeed."),
  light: length(5, 500)
    .optional()
    .describe("Locally monitored: how far before the road the driver's light is. By default, 5m."),
  stop: z
    .strictObject({ at: length(10, 5000), stands: time("0s", "30m") })
    .optional()
    .describe("A station or stop board: how far before the road every train stops, and the least time that it stands."),
  treadle: length(10, 5000).optional().describe("With a stop: how far before the road the treadle beyond it is."),
});
const world = z
  .strictObject({
    approach: length(20, 20_000)
      .prefault("2000m")
      .describe("The section before the signal or first stop board, or from the strike-in to the crossing."),
    outer: length(20, 20_000).prefault("500m").describe("The section before the strike-in, for order.anotherTrain."),
    lineSpeed: speed.optional().describe("That of the fastest train, and of a train that is sent with no speed."),
    speedBoards: z
      .partialRecord(z.enum(LINES), z.strictObject({ at: length(5, 2000), speed }))
      .default({})
      .describe("Locally monitored: how far before the crossing each line's speed board is, and what it shows."),
    approaches: z
      .partialRecord(z.enum(LINES), approach)
      .default({})
      .describe("Where trains strike in: what is particular to each line's approach."),
    longestTrain: length(1, 5000).optional().describe("Treadles alone: no train may be longer."),
    strikeOut: length(5, 5000)
      .optional()
      .describe("Treadles alone: how far beyond the road each strike-out treadle is."),
    width: length(3, 100)
      .optional()
      .describe("Stop lights: how far it is from one light to the other, over the railway."),
    walkingSpeed: z
      .number()
      .min(0.3)
      .max(3)
      .default(1.2)
      .describe("Stop lights: that of the slowest user, in metres a second."),
    overrun: length(10, 2000).prefault("200m"),
    crossing: length(2.5, 200).prefault("20m"),
    exit: length(10, 2000).prefault("200m"),
    braking: z.number().min(0.05).max(5).default(0.7).describe("Metres a second, each second."),
    barrierTravel: time("1s", "60s").prefault("8s").describe("Each barrier is within 5% of this."),
    boards: z
      .record(z.string().max(80), boards)
      .default({})
      .describe("For each end: how far before the crossing each stop board is, farthest first."),
  })
  .prefault({})
  .describe("The railway, for the simulator.");

export const siteSchema = z.strictObject({
  format: z.literal(SITE_FORMAT).default(SITE_FORMAT),
  name: id.describe("The site's short name, as scenarios and the console give it."),
  title,
  kind: z
    .enum(KIND_NAMES)
    .describe(
      "Barriers with signals, barriers worked from two keyed points, hand-worked gates, signs alone, automatic half barriers, an automatic crossing that the driver watches, interlocked gates, or miniature stop lights.",
    ),
  sides: z
    .array(place)
    .default([...USUAL_SIDES])
    .describe("The two sides of the railway, from which the road comes."),
  ends: z
    .array(place)
    .default([...USUAL_ENDS])
    .describe("The two ends of a single line with stop boards."),
  order,
  equipment,
  settings,
  nodes: z
    .record(id, z.array(z.string().max(80)).max(64))
    .describe("The equipment wired to each ESP32. The one named control runs the sequencer."),
  board: z
    .union([z.string().max(200), z.record(z.string().max(80), z.string().max(200))])
    .optional()
    .describe(
      "The board of every node, or of each node that is named: one that wigwag boards lists, or a profile's file.",
    ),
  bus: z.enum(BUS_KINDS).optional().describe("The RS-485 cable between the nodes. By default, four-wire."),
  trainingRig: z
    .boolean()
    .optional()
    .describe("It protects nobody, so its boards may lack the protections that a crossing needs."),
  pins: z
    .record(z.string().max(80), z.string().max(20))
    .default({})
    .describe("Points fixed to a pin, such as gpio25 or x0.a3. The rest are assigned."),
  world,
});

/** A site file once read. Times are in milliseconds, lengths in metres, and times of day in minutes. */
export type SiteFile = z.output<typeof siteSchema>;

/** One point of the firmware, and where it is wired. */
export interface Wire {
  readonly name: string;
  readonly direction: "input" | "output";
  /** The piece of equipment that it belongs to, as the site file's `nodes` names it. */
  readonly equipment: string;
  /** Which barrier, road signal, line, gate or control point, counting from 0. */
  readonly unit: number;
  readonly node: string;
  readonly pin: number;
  /** A lamp's sensor on a board that has none. It has no wire, and reads its lamp's own output. */
  readonly assumed?: true;
}

/** A paragraph of the Order that the crossing does not meet, as its clauses file says. */
export interface Unsupported {
  readonly paragraph: string;
  readonly reason: string;
}

/** A checked site. It is plain data. */
export interface Site extends SiteFile, Boarded {
  readonly settings: SiteFile["settings"] & {
    amber: number;
    redBeforeDescent: number;
    redsOutAngle: number;
    pace: number;
  };
  readonly wires: readonly Wire[];
  readonly unsupported?: readonly Unsupported[];
}

export type Path = readonly PropertyKey[];

/** A mistake in a site file, at the deepest part of `path` that the file has. */
export interface Problem {
  readonly path: Path;
  readonly message: string;
}

export type Report = (path: Path, message: string) => void;
