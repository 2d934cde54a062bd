import { z } from "zod";
import { FIRST_EXPANDER_PORT, FIXED_PINS, PORT_COUNT } from "../../../runtime/vital/board.js";
import { isFreeGpio, type Pinout } from "../../../runtime/vital/pinout.js";
import { quoted } from "../../base/text/input-error.js";
import { readDocument } from "../document.js";
import type { Path, Problem, Report } from "../schema.js";
import { chipPinName } from "./pin-names.js";
import { BUS_KINDS, FIRST_EXPANDER_PIN, type Profile, type Terminal } from "./profile.js";

const PROFILE_FORMAT = 1;
const FIRST_INPUT_ONLY = 34;
const LINK_PINS = [FIXED_PINS.positionA, FIXED_PINS.positionB, FIXED_PINS.positionC, FIXED_PINS.positionD];

const pin = z.string().max(20);
const prose = z.string().min(1).max(200);
const label = z
  .string()
  .min(1)
  .regex(/^[A-Za-z][\w.+/-]{0,15}$/, "use one word of up to 16 letters and digits, starting with a letter.");

const schema = z.strictObject({
  format: z.literal(PROFILE_FORMAT).default(PROFILE_FORMAT),
  name: z.string().regex(/^[a-z0-9][a-z0-9-]{0,31}$/, "use up to 32 letters, digits and hyphens."),
  title: prose,
  source: prose,
  i2c: z
    .strictObject({
      data: pin,
      clock: pin,
      chip: z.enum(["mcp23017", "pcf8574"]).default("mcp23017"),
      addresses: z
        .array(z.string().max(20))
        .max(PORT_COUNT - FIRST_EXPANDER_PORT)
        .default([]),
    })
    .optional(),
  bus: z
    .strictObject({ kind: z.enum([...BUS_KINDS, "either"]), transmit: pin, receive: pin, direction: pin.optional() })
    .optional(),
  maintenanceKey: pin,
  heartbeat: pin.optional(),
  relayProving: pin.optional(),
  has: z.array(z.enum(["clock", "flasher", "lamp-proving", "position-links"])).default([]),
  labels: z.record(pin, label).default({}),
  terminals: z
    .array(
      z.strictObject({
        use: z.enum(["input", "output", "either"]),
        active: z.enum(["low", "high"]).optional(),
        pins: z.array(pin).max(160),
        labels: z.array(label).max(160).optional(),
      }),
    )
    .max(32),
});
type ProfileFile = z.output<typeof schema>;

/** Hands out a board's pins, each only once. */
class Pins {
  readonly pcf8574: boolean;
  private readonly uses = new Map<number, string>();

  constructor(
    private readonly file: ProfileFile,
    private readonly report: Report,
  ) {
    this.pcf8574 = file.i2c?.chip === "pcf8574";
    if (file.has.includes("position-links")) for (const link of LINK_PINS) this.uses.set(link, "a position link");
  }

  /** The GPIO for a fixed use, or undefined if the file gives none or a bad one. */
  gpio(path: Path, text: string | undefined, driven: boolean): number | undefined {
    if (text === undefined) return undefined;
    if (/^gpio/.test(text)) return this.take(path, text, driven)[0];
    this.report(path, `${path.join(".")} must be one of the ESP32's own pins, such as gpio25.`);
    return undefined;
  }

  /** The pin that `text` names, or every pin of an expander such as `x0`. */
  take(path: Path, text: string, driven: boolean): number[] {
    const pins = this.named(text);
    const taken = pins.find((one) => this.uses.has(one));
    if (pins.length === 0) {
      const example = this.file.i2c?.addresses.length
        ? `, or ${chipPinName(FIRST_EXPANDER_PIN + 3, this.pcf8574)}`
        : "";
      const why = /^x/.test(text)
        ? "The expanders count from x0, in the order of i2c.addresses."
        : "The console has gpio1 and 3, and the flash 6 to 11.";
      this.report(path, `${quoted(text)} is not a free pin of this board. Write one such as gpio25${example}. ${why}`);
    } else if (taken !== undefined) {
      this.report(path, `${chipPinName(taken, this.pcf8574)} is already ${this.uses.get(taken)}. A pin has one use.`);
    } else if (driven && pins[0] >= FIRST_INPUT_ONLY && pins[0] < FIRST_EXPANDER_PIN) {
      this.report(path, `${text} is an input only. Use one below gpio${FIRST_INPUT_ONLY}.`);
    }
    for (const one of pins) this.uses.set(one, path[0] === "terminals" ? "a terminal" : path.join("."));
    return pins;
  }

  named(text: string): number[] {
    const gpio = Number(/^gpio ?(\d+)$/.exec(text)?.[1]);
    if (isFreeGpio(gpio)) return [gpio];
    const all = Array.from({ length: 16 * (this.file.i2c?.addresses.length ?? 0) }, (_, at) => FIRST_EXPANDER_PIN + at);
    const real = all.filter((one) => !(this.pcf8574 && one & 8));
    return real.filter((one) => `${chipPinName(one, this.pcf8574)}.`.startsWith(`${text}.`));
  }
}

function readAddresses({ i2c }: ProfileFile, report: Report): number[] {
  const pcf8574 = i2c?.chip === "pcf8574";
  return (i2c?.addresses ?? []).map((text, index, all) => {
    const path = ["i2c", "addresses", index];
    const address = Number(text);
    if (!/^0x2[0-7]$/.test(text) && !(pcf8574 && /^0x3[89a-f]$/.test(text))) {
      const range = `0x20 to 0x27${pcf8574 ? ", or 0x38 to 0x3f for a PCF8574A" : ""}`;
      report(path, `${quoted(text)} is not an address of that chip. Use ${range}.`);
    } else if (all.indexOf(text) < index) {
      report(path, `${text} is in the list twice. Remove one.`);
    }
    return address;
  });
}

function readTerminals(
  file: ProfileFile,
  pins: Pins,
  report: Report,
): { terminals: Terminal[]; labels: Record<number, string>; reversed: number[] } {
  const terminals: Terminal[] = [];
  const labels: Record<number, string> = {};
  const reversed = new Array<number>(PORT_COUNT).fill(0);
  const pulls = new Set<string>();
  const name = (path: Path, one: number, text: string): void => {
    const same = (other: string): boolean => other.toLowerCase() === text.toLowerCase();
    if (Object.values(labels).some(same)) report(path, `two pins are labelled ${text}. Give each its own label.`);
    else if (pins.named(text.toLowerCase()).some((other) => other !== one))
      report(path, `${text} is the name of another pin. Use a different label.`);
    labels[one] = text;
  };
  file.terminals.forEach(({ use, active, ...group }, index) => {
    const at = (key: string): Path => ["terminals", index, key];
    const own = group.pins.flatMap((text) => pins.take(at("pins"), text, use !== "input"));
    const onPcf8574 = pins.pcf8574 && own.some((one) => one >= FIRST_EXPANDER_PIN);
    if ((use === "either") !== (active === undefined))
      report(at("active"), "give active: low or high for inputs and for outputs, but not for use: either.");
    else if (onPcf8574 && active === "high")
      report(at("active"), "a PCF8574 can only pull a pin low, so its inputs and outputs are active low.");
    if (group.labels && group.labels.length !== own.length)
      report(at("labels"), `there are ${own.length} pins and ${group.labels.length} labels. Give each pin one.`);
    own.forEach((one, place) => {
      const usual = use === "input" || (pins.pcf8574 && one >= FIRST_EXPANDER_PIN) ? "low" : "high";
      if (active && active !== usual) reversed[one >> 4] |= 1 << (one & 15);
      if (use !== "output" && one < FIRST_EXPANDER_PIN) pulls.add(active ?? "low");
      if (group.labels?.[place]) name(at("labels"), one, group.labels[place]);
      terminals.push({ pin: one, use });
    });
  });
  if (pulls.size > 1) report(["terminals"], "the inputs on the ESP32's own pins must all be active low, or all high.");
  for (const [text, words] of Object.entries(file.labels)) {
    const [one, ...more] = pins.named(text);
    if (one === undefined || more.length > 0) report(["labels", text], `${quoted(text)} is not one pin of this board.`);
    else name(["labels", text], one, words);
  }
  return { terminals, labels, reversed: reversed.slice(0, reversed.findLastIndex(Boolean) + 1) };
}

/** Reads and checks a board's profile. Throws an `InputError` with the line, cause and fix of each mistake. */
export function parseProfile(text: string, path: string): Profile {
  const { value: file, refuse } = readDocument(text, path, schema, "a board profile");
  const { name, title, source, i2c, bus, has } = file;
  const problems: Problem[] = [];
  const report: Report = (at, message) => problems.push({ path: at, message });
  const pins = new Pins(file, report);
  const gpio = {
    maintenanceKey: pins.gpio(["maintenanceKey"], file.maintenanceKey, false),
    heartbeat: pins.gpio(["heartbeat"], file.heartbeat, true),
    relayProving: pins.gpio(["relayProving"], file.relayProving, false),
    busReceive: pins.gpio(["bus", "receive"], bus?.receive, false),
    busTransmit: pins.gpio(["bus", "transmit"], bus?.transmit, true),
    busDirection: pins.gpio(["bus", "direction"], bus?.direction, true),
    i2cData: pins.gpio(["i2c", "data"], i2c?.data, true),
    i2cClock: pins.gpio(["i2c", "clock"], i2c?.clock, true),
  };
  const addresses = readAddresses(file, report);
  const { terminals, labels, reversed } = readTerminals(file, pins, report);
  if ((file.heartbeat === undefined) !== (file.relayProving === undefined))
    report([file.heartbeat ? "heartbeat" : "relayProving"], "a heartbeat relay needs both heartbeat and relayProving.");
  if (has.includes("flasher") && !file.heartbeat)
    report(["has"], "only a heartbeat relay can switch a flasher in. Add heartbeat, or remove flasher.");
  if (has.includes("clock") && !i2c) report(["has"], "the clock is a DS3231 on I2C. Add i2c, or remove clock.");
  if (bus?.direction && bus.kind !== "two-wire")
    report(["bus", "direction"], "only a two-wire bus has a direction pin. Set kind: two-wire, or remove it.");
  refuse(problems);
  const pinout = {
    ...Object.fromEntries(Object.entries(gpio).filter(([, one]) => one !== undefined)),
    addresses,
    pcf8574: pins.pcf8574,
    reversed,
    clock: has.includes("clock"),
    links: has.includes("position-links"),
  } as unknown as Pinout;
  const buses = BUS_KINDS.filter((kind) => bus?.kind === kind || bus?.kind === "either");
  const [flasher, lampProving] = [has.includes("flasher"), has.includes("lamp-proving")];
  return { name, title, source, pinout, buses, flasher, lampProving, terminals, labels };
}
