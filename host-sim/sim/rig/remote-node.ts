import { Ask, Done, Given, RigFrame, Stream } from "../../../runtime/rig/protocol.js";
import { FIFO_BYTES, OVERRUN, PORT_COUNT, type PortPlan, type Uart } from "../../../runtime/vital/board.js";
import { crc32 } from "../../../runtime/vital/crc.js";
import { encodeHeader } from "../../../runtime/vital/site-store.js";
import { planPorts } from "../../../runtime/vital/wiring.js";
import { InputError } from "../../base/text/input-error.js";
import type { Site } from "../../site/site.js";
import { siteData, siteDataBytes } from "../../site/site-data.js";
import type { Conditions, Scenario, Step } from "../words/actions.js";
import type { Chip } from "../world/chip.js";
import { hostFirmware, SimulatedBoard } from "../world/simulated-board.js";
import { World } from "../world/world.js";
import { readRecords, recordsIn } from "./records.js";

/** Asks a rig something, and gives the records of its answer. */
export type Exchange = (ask: Ask, records: Uint8Array) => Promise<Uint8Array>;

/** A chip takes longer than this to boot, so no step can pass over a boot and a scan. */
const STEP_MS = 100;

/** Why a rig cannot do an action, if it cannot: these reach inside the control node, or take its board away. */
export function whyNotOnRig(action: Step["action"]): string | undefined {
  const inside = action.do === "fault" && /^(sequencer|demand\..*|flash\.control)$/.test(action.target);
  const moved =
    (action.do === "replace" || action.do === "swap") &&
    (action.node === "control" || (action.do === "swap" && action.other === "control"));
  return inside || moved ? "a rig cannot do this to a real board. Play it with wigwag run." : undefined;
}

export function checkForRig({ file, steps }: Scenario): void {
  for (const { line, action } of steps) {
    const cause = whyNotOnRig(action);
    if (cause) throw new InputError(`${file}:${line}: ${cause}`);
  }
}

/**
 * A world whose control node runs on a rig. At each of that node's scans, the world stands still while the board is told
 * its inputs and answers. So the lead's delay is no part of the world's time, but the time of the board's own work is.
 */
export class RemoteNode {
  readonly world: World;
  private readonly chip: Chip;
  private readonly plans: readonly PortPlan[];
  /** The control node's pins and wires, as of its latest boot, and those of its ports that it has set up. */
  private board!: SimulatedBoard;
  private ports: readonly PortPlan[] = [];
  private readonly told = new Map<number, number>();
  private question: { ask: Ask; frame: RigFrame; at: number } | undefined;
  /** What the node has printed that its console has had no room for. */
  private readonly unprinted: Uint8Array[] = [];

  constructor(
    private readonly site: Site,
    conditions: Conditions,
    private readonly exchange: Exchange,
    note: (text: string) => void,
  ) {
    const firmware = (chip: Chip): void => (chip.name === "control" ? this.boot() : hostFirmware(chip));
    this.world = new World(site, conditions, { firmware, note, cold: true });
    this.chip = this.world.chips[0];
    this.plans = planPorts(siteData(site).wiring, 0);
  }

  /** Gives the board its site data, and runs the crossing from being switched on to 0s, as fast as the lead allows. */
  async warmUp(): Promise<void> {
    const data = siteDataBytes(this.site);
    const check = crc32(data, 0, data.length);
    const flash = Uint8Array.of(
      ...encodeHeader({ slot: 0, generation: 1, node: 0, length: data.length, check }),
      ...data,
    );
    await this.exchange(Ask.clear, new Uint8Array());
    for (let at = 0; at < flash.length; at += FIFO_BYTES) {
      const frame = new RigFrame();
      frame.addBytes(Stream.site, flash.subarray(at, at + FIFO_BYTES));
      await this.exchange(Ask.load, recordsIn(frame));
    }
    while (this.world.now < 0) await this.step(0, (t) => this.world.runUntil(t));
  }

  /** The whole millisecond at which the next step will end. */
  get nextMs(): number {
    return Math.min(Math.ceil(this.chip.dueAt), this.world.now + STEP_MS);
  }

  /** Has `advance` run the world on, to no later than `untilMs` or the node's next scan, which the board then makes. */
  async step(untilMs: number, advance: (t: number) => void): Promise<void> {
    advance(Math.min(untilMs, this.nextMs));
    const { question, chip } = this;
    if (!question) return;
    const answer = await this.exchange(question.ask, recordsIn(question.frame));
    this.question = undefined;
    // The scenario may have cut its power in the same millisecond.
    if (!chip.running) return;
    if (question.ask === Ask.scan) chip.processor.startScan(0);
    for (const { tag, value } of readRecords(answer)) {
      if (tag === Done.fed) chip.processor.waitUntil(question.at + value);
    }
    for (const { tag, value, bytes } of readRecords(answer)) this.obey(tag, value, bytes);
    while (this.unprinted.length > 0 && this.board.console.write(this.unprinted[0])) this.unprinted.shift();
    chip.carryOn();
  }

  private boot(): void {
    this.board = new SimulatedBoard(this.chip);
    this.ports = [];
    this.board.startScan(() => this.scan());
    this.tell(this.ask(Ask.boot), Given.resetCause, this.chip.resetCause);
  }

  private scan(): void {
    const { board } = this;
    if (!this.question) {
      const frame = this.ask(Ask.scan);
      for (const { port } of this.ports) {
        this.tell(frame, Given.changed + port, board.changed(port));
        this.tell(frame, Given.read + port, board.read(port));
        this.tell(frame, Given.misdriven + port, board.misdriven(port));
      }
      this.tell(frame, Given.relay, this.relay());
      this.carry(frame, Stream.bus, board.bus);
      this.carry(frame, Stream.console, board.console);
    }
    // This also charges the scan with the time that the simulator allows one, so a quick board is judged no more kindly.
    board.feedWatchdog();
  }

  private ask(ask: Ask): RigFrame {
    const { board, chip } = this;
    const frame = new RigFrame();
    this.question = { ask, frame, at: this.world.now };
    this.tell(frame, Given.ticks, board.ticks());
    this.tell(frame, Given.key, Number(board.maintenanceKey()));
    this.tell(frame, Given.position, board.position());
    this.tell(frame, Given.clock, board.readClock());
    this.tell(frame, Given.clockAnswers, Number(!chip.pinout.clock || !chip.i2cStuck));
    return frame;
  }

  private tell(frame: RigFrame, tag: number, value: number): void {
    if (value !== (this.told.get(tag) ?? 0)) frame.add(tag, value);
    this.told.set(tag, value);
  }

  private relay(): number {
    try {
      return Number(this.board.relayHeld());
    } catch {
      return -1;
    }
  }

  private carry(frame: RigFrame, stream: Stream, uart: Uart): void {
    const bytes = new Uint8Array(FIFO_BYTES);
    const count = uart.read(bytes);
    if (count === OVERRUN) frame.add(stream, OVERRUN);
    else if (count > 0) frame.addBytes(stream, bytes.subarray(0, count));
  }

  private obey(tag: number, value: number, bytes: Uint8Array): void {
    const { board, chip } = this;
    if (tag < PORT_COUNT) board.write(tag, value);
    else if (tag === Stream.bus) board.bus.write(bytes);
    else if (tag === Stream.console) this.unprinted.push(bytes);
    else if (tag === Done.heartbeat) board.heartbeat(value);
    else if (tag === Done.rescheduled) board.rescheduleScan((value - board.ticks()) | 0);
    else if (tag === Done.erased) chip.stallForErase(value);
    else if (tag === Done.restarted) board.restart();
    else if (tag === Done.opened) board.open(value ? chip.pinout : undefined);
    else if (tag === Done.clockSet) {
      board.setClock(value >>> 0);
      this.told.set(Given.clock, value >>> 0);
    } else if (tag === Done.configured) {
      this.ports = this.plans;
      board.configure(this.plans);
    }
  }
}
