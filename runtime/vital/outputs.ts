import { type Board, PORT_COUNT } from "./board.js";
import { REDS } from "./checker/terms.js";
import { OUTPUT_KINDS } from "./points.js";
import { Demand, LAMP_DEMANDS, Lamp, lampsLit, RAISE } from "./signals.js";
import { type Point, sameEquipment } from "./wiring.js";

/** The bits of the demand word that turn this output on. */
function demandBits({ kind, unit }: Point, barrierIsLeft: readonly boolean[]): number {
  const bits = kind.demand ?? 0;
  if (bits & (Demand.lowerLeft | Demand.raise) && !barrierIsLeft[unit])
    return (bits & Demand.lowerLeft ? Demand.lowerRight : 0) | (bits & Demand.raise ? RAISE : 0);
  return bits === Demand.release || bits === Demand.white ? bits << unit : bits;
}

const CHECKERS_REDS = [OUTPUT_KINDS["checker.first-red"].code, OUTPUT_KINDS["checker.second-red"].code];

/** Whether two outputs are the two reds of one road signal, or the checker's feeds to them. */
function arePair(one: Point, other: Point): boolean {
  if (CHECKERS_REDS.includes(one.kind.code)) return CHECKERS_REDS.includes(other.kind.code);
  return sameEquipment(one, other) && ((one.kind.lamp ?? 0) | (other.kind.lamp ?? 0)) === (Lamp.redA | Lamp.redB);
}

/** Where the 32 bits of each word start in a port's table. */
enum Word {
  demands = 0,
  lamps = 32,
  indications = 64,
  alarms = 96,
}

/** Which of a port's pins each bit of the four words turns on. */
class Fanout {
  /** The bits of each word that turn on any. */
  demands = 0;
  lamps = 0;
  indications = 0;
  alarms = 0;
  /** The reds whose partners are on another port. */
  split = 0;
  private readonly pinsOfBit = new Uint16Array(Word.alarms + 32);

  constructor(readonly port: number) {}

  add({ kind, pin, unit }: Point, demands: number): void {
    this.demands |= this.wire(Word.demands, demands, pin);
    this.lamps |= this.wire(Word.lamps, kind.lamp ?? 0, pin);
    this.indications |= this.wire(Word.indications, (kind.indication ?? 0) << (kind.part ? unit : 0), pin);
    this.alarms |= this.wire(Word.alarms, kind.alarm ?? 0, pin);
  }

  pinsOn(word: Word, bits: number): number {
    let pins = 0;
    for (; bits; bits &= bits - 1) pins |= this.pinsOfBit[word + Math.clz32(bits & -bits)];
    return pins;
  }

  private wire(word: Word, bits: number, pin: number): number {
    for (let left = bits; left; left &= left - 1) this.pinsOfBit[word + Math.clz32(left & -left)] |= 1 << (pin & 15);
    return bits;
  }
}

/** A node's outputs. The ports are written only when something on them changes. */
export class Outputs {
  /** The outputs that are on, port by port. */
  readonly on = new Uint16Array(PORT_COUNT);

  private readonly ports: Fanout[] = [];
  private anySplit = false;
  /** The bits of the demand word that work any of them. */
  private usedDemands = 0;
  private demands = 0;
  private indications = 0;
  private alarms = 0;

  constructor(
    private readonly board: Pick<Board, "write">,
    points: readonly Point[],
    barrierIsLeft: readonly boolean[],
  ) {
    for (let port = 0; port < PORT_COUNT; port++) {
      const wired = points.filter(({ pin }) => pin >> 4 === port);
      if (wired.length === 0) continue;
      const fanout = new Fanout(port);
      for (const point of wired) {
        fanout.add(point, demandBits(point, barrierIsLeft));
        if (points.some((other) => arePair(point, other) && other.pin >> 4 !== port))
          fanout.split |= 1 << (point.pin & 15);
      }
      this.ports.push(fanout);
      this.anySplit ||= fanout.split !== 0;
      this.usedDemands |= fanout.demands | (fanout.lamps ? LAMP_DEMANDS : 0);
    }
  }

  write(demands: number, indications: number, alarms: number): void {
    if (!((demands ^ this.demands) & this.usedDemands) && indications === this.indications && alarms === this.alarms)
      return;
    this.demands = demands;
    this.indications = indications;
    this.alarms = alarms;
    // Ports are written one after another. Where a pair of reds spans two, the next is lit before the last goes out.
    if (this.anySplit && (demands & Demand.reds || indications & REDS)) this.writePorts(-1);
    this.writePorts(0);
  }

  private writePorts(keeping: number): void {
    const lit = lampsLit(this.demands);
    for (let index = 0; index < this.ports.length; index++) {
      const wired = this.ports[index];
      const port = wired.port;
      let on = this.on[port] & wired.split & keeping;
      if (wired.demands) on |= wired.pinsOn(Word.demands, this.demands & wired.demands);
      if (wired.lamps) on |= wired.pinsOn(Word.lamps, lit);
      if (wired.indications) on |= wired.pinsOn(Word.indications, this.indications & wired.indications);
      if (this.alarms) on |= wired.pinsOn(Word.alarms, this.alarms & wired.alarms);
      if (on === this.on[port]) continue;
      this.on[port] = on;
      this.board.write(port, on);
    }
  }
}
