import { FIRST_EXPANDER_PORT, PORT_COUNT } from "../../../runtime/vital/board.js";
import { type Pinout, REFERENCE_PINOUT } from "../../../runtime/vital/pinout.js";

export const BUS_KINDS = ["four-wire", "two-wire"] as const;
export const FIRST_EXPANDER_PIN = FIRST_EXPANDER_PORT * 16;

/** A place on a board for one wire. */
export interface Terminal {
  readonly pin: number;
  readonly use: "input" | "output" | "either";
}

/** A board, as its profile describes it. It is plain data. */
export interface Profile {
  readonly name: string;
  readonly title: string;
  readonly source: string;
  readonly pinout: Pinout;
  /** The kinds of bus that it can be on. */
  readonly buses: readonly (typeof BUS_KINDS)[number][];
  readonly flasher: boolean;
  readonly lampProving: boolean;
  /** In the order in which points take them. */
  readonly terminals: readonly Terminal[];
  /** What is printed on the board, by pin. */
  readonly labels: Readonly<Record<number, string>>;
}

/** The default. Besides these terminals, a site file can put a point on any of its GPIO that is free. */
export const REFERENCE: Profile = {
  name: "reference",
  title: "wigwag's reference node",
  source: "docs/hardware.md",
  pinout: REFERENCE_PINOUT,
  buses: BUS_KINDS,
  flasher: true,
  lampProving: true,
  terminals: Array.from({ length: PORT_COUNT * 16 - FIRST_EXPANDER_PIN }, (_, index) => ({
    pin: FIRST_EXPANDER_PIN + index,
    use: "either",
  })),
  labels: {},
};

/** A site holds the profile only of a node that has some other board. */
export interface Boarded {
  readonly profiles?: Readonly<Record<string, Profile>>;
}

export function profileOf({ profiles }: Boarded, node: string): Profile {
  return profiles && Object.hasOwn(profiles, node) ? profiles[node] : REFERENCE;
}

export const chipName = ({ pcf8574 }: Pinout): string => (pcf8574 ? "PCF8574" : "MCP23017");

/** Whether a pin is low while its output is on, or while its input's contact is closed. */
export function activeLow({ pcf8574, reversed }: Pinout, pin: number, direction: "input" | "output"): boolean {
  const usually = direction === "input" || (pcf8574 && pin >= FIRST_EXPANDER_PIN);
  return usually !== (((reversed[pin >> 4] >> (pin & 15)) & 1) === 1);
}
