/** The GPIO that have the same use on every reference node, so that it needs no site data to use them. */
export const FIXED_PINS = {
  consoleTransmit: 1,
  consoleReceive: 3,
  heartbeat: 4,
  busReceive: 18,
  busTransmit: 19,
  i2cData: 21,
  i2cClock: 22,
  maintenanceKey: 23,
  relayProving: 27,
  /** Wired only where the site has position links. These have no pull-up in the chip, so no point can have taken them. */
  positionA: 34,
  positionB: 35,
  positionC: 36,
  positionD: 39,
} as const;

/** What the drivers must know of a board, as the host compiles it from a profile. A GPIO that it lacks is left out. */
export interface Pinout {
  readonly maintenanceKey: number;
  readonly heartbeat?: number;
  readonly relayProving?: number;
  readonly busReceive?: number;
  readonly busTransmit?: number;
  /** High while the node talks. */
  readonly busDirection?: number;
  readonly i2cData?: number;
  readonly i2cClock?: number;
  /** The I2C address of each expander, from the first expander port up. They are MCP23017s unless `pcf8574`. */
  readonly addresses: readonly number[];
  readonly pcf8574: boolean;
  /** By port, the inputs that are active high, and the outputs of a GPIO or an MCP23017 that are active low. */
  readonly reversed: readonly number[];
  /** It has a DS3231, and it has position links. */
  readonly clock: boolean;
  readonly links: boolean;
}

export const REFERENCE_PINOUT: Pinout = {
  maintenanceKey: FIXED_PINS.maintenanceKey,
  heartbeat: FIXED_PINS.heartbeat,
  relayProving: FIXED_PINS.relayProving,
  busReceive: FIXED_PINS.busReceive,
  busTransmit: FIXED_PINS.busTransmit,
  i2cData: FIXED_PINS.i2cData,
  i2cClock: FIXED_PINS.i2cClock,
  addresses: [0x20, 0x21, 0x22, 0x23, 0x24, 0x25, 0x26, 0x27],
  pcf8574: false,
  reversed: [],
  clock: true,
  links: true,
};

/** A node's pinout. Site data holds one only for a node whose board is not the reference one. */
export function pinoutOf(data: { readonly pinouts?: readonly (Pinout | null)[] }, node: number): Pinout {
  return data.pinouts?.[node] ?? REFERENCE_PINOUT;
}

/** Whether the ESP32 has this GPIO, and neither its flash nor its console has taken it. */
export function isFreeGpio(pin: unknown): boolean {
  const taken = [1, 3, 6, 7, 8, 9, 10, 11, 20, 24, 28, 29, 30, 31];
  return Number.isInteger(pin) && (pin as number) >= 0 && (pin as number) <= 39 && !taken.includes(pin as number);
}
