import { type Board, PORT_COUNT } from "./board.js";
import { Demand } from "./signals.js";
import { type Point, sameEquipment } from "./wiring.js";

const PAIR = Demand.redA | Demand.redB;

/** The bits of the demand word that turn this output on. */
function demandBits({ kind, unit }: Point, barrierIsLeft: readonly boolean[]): number {
  const bits = kind.demand ?? 0;
  if (bits & Demand.lowerLeft && !barrierIsLeft[unit]) return bits ^ (Demand.lowerLeft | Demand.lowerRight);
  return bits === Demand.release || bits === Demand.white ? bits << unit : bits;
}

/** Whether two outputs are the two reds of one road signal. */
function arePair(one: Point, other: Point): boolean {
  return sameEquipment(one, other) && ((one.kind.demand ?? 0) | (other.kind.demand ?? 0)) === PAIR;
}

/** Where the indication word's bits start in a port's table. The demand word's come first. */
const INDICATIONS = 32;

/** Which of a port's pins each bit of the two words turns on. */
class Fanout {
  /** The bits of each word that turn on any. */
  demands = 0;
  indications = 0;
  /** The reds whose partners are on another port. */
  kept = 0;
  private readonly pinsOfBit = new Uint16Array(2 * INDICATIONS);

  constructor(readonly port: number) {}

  add(demands: number, indications: number, pin: number): void {
    this.demands |= demands;
    this.indications |= indications;
    for (let bits = demands; bits; bits &= bits - 1) this.pinsOfBit[Math.clz32(bits & -bits)] |= 1 << (pin & 15);
    for (let bits = indications; bits; bits &= bits - 1)
      this.pinsOfBit[INDICATIONS + Math.clz32(bits & -bits)] |= 1 << (pin & 15);
  }

  pinsOn(demands: number, indications: number): number {
    let pins = 0;
    for (let bits = demands & this.demands; bits; bits &= bits - 1) pins |= this.pinsOfBit[Math.clz32(bits & -bits)];
    for (let bits = indications & this.indications; bits; bits &= bits - 1)
      pins |= this.pinsOfBit[INDICATIONS + Math.clz32(bits & -bits)];
    return pins;
  }
}

/** A node's outputs. The ports are written only when something on them changes. */
export class Outputs {
  /** The outputs that are on, port by port. */
  readonly on = new Uint16Array(PORT_COUNT);

  private readonly ports: Fanout[] = [];
  private anySplit = false;
  private usedDemands = 0;
  private usedIndications = 0;
  private demands = 0;
  private indications = 0;

  constructor(
    private readonly board: Board,
    points: readonly Point[],
    barrierIsLeft: readonly boolean[],
  ) {
    for (let port = 0; port < PORT_COUNT; port++) {
      const wired = points.filter((point) => point.pin >> 4 === port);
      if (wired.length === 0) continue;
      const fanout = new Fanout(port);
      for (const point of wired) {
        fanout.add(demandBits(point, barrierIsLeft), point.kind.indication ?? 0, point.pin);
        if (points.some((other) => arePair(point, other) && other.pin >> 4 !== port))
          fanout.kept |= 1 << (point.pin & 15);
      }
      this.ports.push(fanout);
      this.anySplit ||= fanout.kept !== 0;
      this.usedDemands |= fanout.demands;
      this.usedIndications |= fanout.indications;
    }
  }

  write(demands: number, indications: number): void {
    if (!((demands ^ this.demands) & this.usedDemands || (indications ^ this.indications) & this.usedIndications))
      return;
    this.demands = demands;
    this.indications = indications;
    // Ports are written one after another. Where a pair of reds spans two, the next is lit before the last goes out.
    if (this.anySplit && demands & Demand.reds) this.writePorts(-1);
    this.writePorts(0);
  }

  private writePorts(keeping: number): void {
    for (let index = 0; index < this.ports.length; index++) {
      const wired = this.ports[index];
      const kept = this.on[wired.port] & wired.kept & keeping;
      const on = wired.pinsOn(this.demands, this.indications) | kept;
      if (on === this.on[wired.port]) continue;
      this.on[wired.port] = on;
      this.board.write(wired.port, on);
    }
  }
}
