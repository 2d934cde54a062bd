import { FIFO_BYTES, OVERRUN } from "../vital/board.js";
import { type Context, line, PAUSE, type Reply, type Session } from "./request.js";
import { runLine } from "./run.js";
import { Terminal } from "./terminal.js";

/** How many pieces of a reply are asked for in a scan, unless one is a pause or they fill the FIFO. */
const STEPS = 2;
/** A reply waits for a scan with nothing else to do, but for no more than this many. */
const PUT_OFF_SCANS = 25;

/** A node's serial console. It does a bounded piece of work in each scan, and none while nothing is typed. */
export class Console {
  busy = false;
  private readonly fifo = new Uint8Array(FIFO_BYTES);
  private readonly terminal: Terminal;
  private readonly session: Session = { upload: undefined };
  private reply: Reply | undefined;
  private prompted = false;
  private putOff = 0;

  constructor(private readonly context: Context) {
    this.terminal = new Terminal(context.board.console);
    if (context.core) return;
    this.terminal.output = line(`\r\nwigwag: ${context.problem}. This node stays in fail-safe. Type help.`);
    this.busy = true;
  }

  /** `crowded` says that this scan has had changes to record, or other work of its own. */
  poll(crowded: boolean): void {
    const count = this.context.board.console.read(this.fifo);
    if (count !== 0 || this.busy) this.work(count, crowded);
  }

  private work(count: number, crowded: boolean): void {
    const terminal = this.terminal;
    if (count === OVERRUN) terminal.overrun();
    else if (count === 0) terminal.quiet();
    if (count > 0 && terminal.receive(this.fifo.subarray(0, count))) {
      this.reply?.return();
      this.reply = undefined;
      this.prompt();
    } else if (count > 0 && !this.prompted) {
      terminal.output += "\r\n";
      this.prompt();
    }
    this.putOff = crowded && this.putOff < PUT_OFF_SCANS ? this.putOff + 1 : 0;
    if (this.putOff === 0) this.compose();
    terminal.send();
    this.busy = this.reply !== undefined || terminal.typed.length + terminal.output.length + terminal.dropping > 0;
  }

  private compose(): void {
    if (this.reply) {
      this.advance(this.reply);
    } else if (this.terminal.output.length < FIFO_BYTES) {
      const typed = this.terminal.edit();
      if (typed !== undefined) this.reply = runLine(this.context, this.session, typed);
    }
  }

  private advance(reply: Reply): void {
    for (let steps = 0; steps < STEPS && this.terminal.output.length < FIFO_BYTES; steps++) {
      const step = reply.next();
      if (step.done) {
        this.reply = undefined;
        this.prompt();
        return;
      }
      if (step.value === PAUSE) return;
      this.terminal.output += step.value;
    }
  }

  private prompt(): void {
    const site = this.context.core?.site;
    this.terminal.output += `${site ? site.data.nodes[site.node] : "blank"}> `;
    this.prompted = true;
  }
}
