import type DigitalBank from "embedded:io/digitalbank";
import Time from "time";
import Timer from "timer";
import {
  type Board,
  BUS_BAUD,
  CONSOLE_BAUD,
  FIRST_EXPANDER_PORT,
  FIXED_PINS,
  POSITION_PINS,
  type PortPlan,
  positionOf,
  ResetCause,
  SCAN_MS,
  type Uart,
} from "../runtime/vital/board.js";
import { CountedClock } from "../runtime/vital/counted-clock.js";
import { type Pinout, REFERENCE_PINOUT } from "../runtime/vital/pinout.js";
import { Ds3231 } from "./ds3231.js";
import { openPartition } from "./flash.js";
import { GpioPort, openBareInputs, openInputs, openOutputs } from "./gpio.js";
import { I2cBus } from "./i2c.js";
import { Mcp23017 } from "./mcp23017.js";
import { Pcf8574 } from "./pcf8574.js";
import { AdaptedPort, type Port, WaitingPort } from "./port.js";
import { base64, crc32, feedWatchdog, leastFreeBytes, random, resetReason, restart, startWatchdog } from "./system.js";
import { DirectedUart, Esp32Uart, NO_BUS } from "./uart.js";

const WATCHDOG_MS = 1000;
const CONSOLE_UART = 0;
/** Not 2: SDK 8.2.3 sets that one up, and then reads and writes the registers of 1. */
const BUS_UART = 1;

/** By ESP-IDF's `esp_reset_reason_t`. */
const RESET_CAUSES: readonly ResetCause[] = [
  ResetCause.unknown,
  ResetCause.powerOn,
  ResetCause.resetPin,
  ResetCause.software,
  ResetCause.panic,
  ResetCause.watchdog,
  ResetCause.watchdog,
  ResetCause.watchdog,
  ResetCause.unknown,
  ResetCause.brownout,
];

const openInput = (pin: number): DigitalBank => openInputs(pin >> 5, 1 << pin);

/** An ESP32, with whatever its pinout says is beside it. Its expanders and any DS3231 share one I2C bus. */
export class Esp32Board implements Board {
  readonly resetCause = RESET_CAUSES[resetReason()] ?? ResetCause.unknown;
  bus: Uart = NO_BUS;
  readonly console = new Esp32Uart(CONSOLE_UART, FIXED_PINS.consoleTransmit, FIXED_PINS.consoleReceive, CONSOLE_BAUD);
  readonly siteFlash = openPartition("site");
  readonly journalFlash = openPartition("journal");
  readonly crc32 = crc32;
  readonly base64 = base64;
  readonly random = random;
  readonly leastFreeBytes = leastFreeBytes;
  readonly feedWatchdog = feedWatchdog;
  readonly restart = restart;

  private pinout = REFERENCE_PINOUT;
  /** By their GPIO, as the SDK opens no pin twice. */
  private readonly keys: DigitalBank[] = [];
  private key!: DigitalBank;
  private relay: Pick<DigitalBank, "read"> = { read: () => (this.heart ? 0 : 1) };
  private i2c!: I2cBus;
  private clock: Ds3231 | CountedClock = new CountedClock(this);
  private readonly ports: Port[] = [];
  private heart: Pick<DigitalBank, "write"> | undefined = undefined;
  private links: DigitalBank | undefined = undefined;
  private timer: Timer | undefined = undefined;

  ticks(): number {
    return Time.ticks;
  }

  open(given: Pinout | undefined): void {
    const pinout = given ?? REFERENCE_PINOUT;
    const { busTransmit, busReceive, busDirection, relayProving } = pinout;
    this.pinout = pinout;
    this.moveKey(pinout.maintenanceKey);
    if (given && relayProving !== undefined) this.relay = openInput(relayProving);
    // Left to float, the pin could turn on a transceiver.
    if (!given) openInput(FIXED_PINS.busTransmit);
    if (busReceive !== undefined) this.bus = new Esp32Uart(BUS_UART, given && busTransmit, busReceive, BUS_BAUD);
    if (busDirection !== undefined) this.bus = new DirectedUart(this.bus, BUS_UART, busDirection);
    this.i2c = new I2cBus(pinout);
    if (pinout.clock) this.clock = new Ds3231(this.i2c);
  }

  moveKey(pin: number): void {
    this.keys[pin] ??= openInput(pin);
    this.key = this.keys[pin];
  }

  /** The site data may be for some other board, on which these pins work anything. Only the expanders can show that. */
  configure(plans: readonly PortPlan[]): void {
    const waiting = plans.map((plan) => new WaitingPort(this.openPort(plan), () => release()));
    const release = (): void => {
      for (let index = 0; index < waiting.length; index++) if (!waiting[index].port.trusted) return;
      waiting.forEach(({ port, on }, index) => {
        this.ports[plans[index].port] = port;
        if (plans[index].outputs) port.write(on);
      });
    };
    for (let index = 0; index < plans.length; index++) this.ports[plans[index].port] = waiting[index];
    release();
  }

  private openPort(plan: PortPlan): Port {
    const { addresses, pcf8574, heartbeat } = this.pinout;
    const reversed = this.pinout.reversed[plan.port] ?? 0;
    const address = addresses[plan.port - FIRST_EXPANDER_PORT];
    const wired = { ...plan, inputs: plan.inputs & ~plan.outputs };
    let port: Port;
    if (plan.port < FIRST_EXPANDER_PORT) port = new GpioPort(wired, reversed, heartbeat);
    else port = pcf8574 ? new Pcf8574(this.i2c, address, wired) : new Mcp23017(this.i2c, address, wired, reversed);
    return reversed || wired.inputs !== plan.inputs ? new AdaptedPort(port, plan, reversed) : port;
  }

  read(port: number): number {
    return this.ports[port].read();
  }

  changed(port: number): number {
    return this.ports[port].changed();
  }

  write(port: number, on: number): void {
    this.ports[port].write(on);
  }

  misdriven(port: number): number {
    return this.ports[port].misdriven();
  }

  position(): number {
    // At a site with no links these pins float, so they are left alone.
    this.links ??= openBareInputs(1, POSITION_PINS);
    return positionOf(~this.links.read());
  }

  maintenanceKey(): boolean {
    return this.key.read() === 0;
  }

  relayHeld(): boolean {
    return this.relay.read() === 0;
  }

  /** A bank writes only its own pins, so -1 sets this one wherever it is. */
  heartbeat(level: number): void {
    // Opening the pin sets its level. Done at boot, that could be an edge, and hold the relay up for a node that never scans.
    if (this.heart) this.heart.write(-level);
    else this.heart = this.openHeart(this.pinout.heartbeat, level);
  }

  private openHeart(pin: number | undefined, level: number): Pick<DigitalBank, "write"> {
    if (pin === undefined) return { write(): void {} };
    return openOutputs(pin >> 5, 1 << pin, level << pin);
  }

  readClock(): number {
    return this.clock.read();
  }

  setClock(seconds: number): boolean {
    return this.clock.set(seconds);
  }

  startScan(scan: () => void): void {
    if (this.timer) Timer.clear(this.timer);
    else startWatchdog(WATCHDOG_MS);
    this.timer = Timer.repeat(scan, SCAN_MS);
  }

  rescheduleScan(delayMs: number): void {
    if (this.timer) Timer.schedule(this.timer, delayMs, SCAN_MS);
  }
}
