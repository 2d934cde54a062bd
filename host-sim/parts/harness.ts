import { IN_PARALLEL, IN_SERIES } from "../sim/world/second-channel.js";
import { PERMITTED } from "../sim/world/wiring.js";
import { echoOf } from "../site/echoes.js";
import { CHECKER, onlyLampNode } from "../site/second-channel.js";
import type { Site } from "../site/site.js";
import type { Row } from "../site/wiring/schedule.js";
import { ampsOf, sum } from "./battery.js";
import type { Cabinet, End, Terminals } from "./cabinet.js";

export interface Run {
  /** The point that it serves, or "supply". */
  readonly point: string;
  readonly from: End;
  readonly to: End;
}

/** The outputs that only work a relay, or only feed other outputs' loads. */
const INSIDE = new RegExp(`\\.(enable|hold-enable|permit)$|^${CHECKER}\\.`);
const FALLBACK_LINKS: Readonly<Record<string, string>> = { on: "ON", "flasher A": "A", "flasher B": "B" };
const OUTPUT_AMPS = 1;
const RAILS = ["FUSED", "0V", "FALLBACK", "STEADY", "RED A", "RED B"];

/** The checker's output that one of the simulator's tables gives for a load. */
function checkersFor(table: typeof IN_SERIES, point: string): string | undefined {
  const [load, name] = table.find(([pattern]) => pattern.test(point)) ?? [];
  return load && `${CHECKER}.${point.replace(load, name as string)}`;
}

/** Every wire of a crossing but its bus: each load's path through the relays and ways, as the simulator has it. */
export class Harness {
  readonly runs: Run[] = [];
  private readonly rows = new Map<string, Row>();
  /** The relays that each output works, and how many of their front contacts are taken. */
  private readonly banks = new Map<string, { relays: Terminals[]; taken: number }>();
  /** The relays that are not fed straight from their output. */
  private readonly coils = new Map<string, End>();

  constructor(
    site: Site,
    private readonly cabinets: ReadonlyMap<string, Cabinet>,
  ) {
    for (const cabinet of cabinets.values()) for (const row of cabinet.points) this.rows.set(row.point, row);
    const all = [...this.rows.values()];
    this.delayCheckersHold();
    for (const row of all) if (row.direction === "output" && !INSIDE.test(row.point)) this.feed(row);
    for (const { point } of all) this.prove(point, point.replace(/-(back|proving)$/, ""));
    for (const { point } of all) if (INSIDE.test(point)) this.toInput(this.endOf(point), echoOf(point));
    const lamps = cabinets.get(onlyLampNode(site) ?? "");
    if (lamps) this.toInput(lamps.main("SENSE"), `${CHECKER}.supply`);
    const wired = new Set(this.runs.map(({ point }) => point));
    for (const { point } of all.filter((row) => row.direction === "input" && !wired.has(row.point))) {
      this.join(point, this.cabinetOf(point).sense, { name: "its contact" });
      this.toInput({ name: "its contact" }, point);
    }
    for (const cabinet of cabinets.values()) this.supply(cabinet);
  }

  private cabinetOf(point: string): Cabinet {
    return this.cabinets.get((this.rows.get(point) as Row).node) as Cabinet;
  }

  private endOf(point: string): End {
    return this.cabinetOf(point).endOf(this.rows.get(point) as Row);
  }

  private join(point: string, from: End, to: End): void {
    this.runs.push({ point, from, to });
  }

  private toInput(from: End, point: string): void {
    if (this.rows.has(point)) this.join(point, from, this.endOf(point));
  }

  /** Takes a wire through a front contact of the relay that `output` works, adding a relay if none is free. Returns its far side. */
  private through(output: string, point: string, from: End): End {
    const bank = this.banks.get(output) ?? { relays: [], taken: 0 };
    this.banks.set(output, bank);
    const contact = "AB"[bank.taken++ % 2];
    if (contact === "A") {
      bank.relays.unshift(this.cabinetOf(output).relay());
      this.join(output, this.coils.get(output) ?? this.endOf(output), bank.relays[0]("COIL"));
    }
    this.join(point, from, bank.relays[0](`${contact}1`));
    return bank.relays[0](`${contact}2`);
  }

  /** The back contacts of all the relays of one output are in series. */
  private prove(input: string, output: string): void {
    const relays = input === output ? undefined : this.banks.get(output)?.relays;
    if (!relays) return;
    let from = this.cabinetOf(input).sense;
    for (const relay of relays) {
      this.join(input, from, relay("C1"));
      from = relay("C2");
    }
    this.toInput(from, input);
  }

  private throughHoldFeed(point: string, from: End): End {
    const cabinet = this.cabinetOf(point);
    const hold = cabinet.holdFeed();
    this.join(point, from, hold("HOLD"));
    this.join("supply", cabinet.main("FUSED"), hold("FEED IN"));
    return hold("MAGNET");
  }

  /** The checker's hold works one relay at once, which its back contact proves, and another through a hold feed. */
  private delayCheckersHold(): void {
    const hold = `${CHECKER}.hold`;
    if (!this.rows.has(hold)) return;
    const delayed = `${hold}, delayed`;
    this.rows.set(delayed, this.rows.get(hold) as Row);
    this.coils.set(delayed, this.throughHoldFeed(hold, this.through(hold, hold, this.endOf(hold))));
  }

  /** Where one of the checker's feeds to the lamps starts. If they take more than an output gives, it works a relay. */
  private sharedFeed(output: string): End {
    const loads = [...this.rows.keys()].filter((point) => checkersFor(IN_PARALLEL, point) === output);
    if (sum(loads.map(ampsOf)) <= OUTPUT_AMPS) return this.endOf(output);
    return (
      this.banks.get(output)?.relays[0]("A2") ?? this.through(output, output, this.cabinetOf(output).main("WORKED"))
    );
  }

  /** The outputs whose relays have a contact in a load's feed. */
  private inSeriesWith(point: string): string[] {
    const enable = point.replace(/\.(raise|lower|free)$/, ".enable").replace(/\.hold$/, ".hold-enable");
    const permits = PERMITTED.test(point) ? [...this.rows.keys()].filter((other) => other.endsWith(".permit")) : [];
    const checkers = checkersFor(IN_SERIES, point)?.replace(/^checker\.hold$/, "$&, delayed") ?? "";
    return [enable, ...permits, checkers].filter((output) => output !== point && this.rows.has(output));
  }

  private feed({ point, dropped }: Row): void {
    const [, id, load] = point.split(".");
    const sensed = ["yellow", "gates-locked"].includes(load)
      ? "sign"
      : /^(release|white|green)$/.test(load)
        ? "go"
        : "";
    const sensor = (sense: string) => `${CHECKER}.${id}.${sensed}-${sense}`;
    const released = load === "release";
    let from = released ? { name: "the railway's feed" } : this.endOf(point);
    this.toInput(this.endOf(point), sensor("fed"));
    for (const output of [...(released ? [point] : []), ...this.inSeriesWith(point)])
      from = this.through(output, point, from);
    if (load === "hold") from = this.throughHoldFeed(point, from);

    const cabinet = this.cabinetOf(point);
    const fallback = FALLBACK_LINKS[dropped ?? ""];
    const [parallel, proof] = [[checkersFor(IN_PARALLEL, point) ?? ""], [`${point}-proving`, sensor("lit")]].map(
      (points) => points.find((other) => this.rows.has(other)),
    );
    if (fallback || parallel || proof) {
      const way = cabinet.way(fallback);
      this.join(point, from, way(cabinet.readyMade ? "BARE" : "FEED"));
      if (parallel) this.join(parallel, this.sharedFeed(parallel), way("CHECKER"));
      if (proof) this.toInput(way("PROOF"), proof);
      from = way("LAMP");
    }
    const end = { name: released ? "the signal's circuit" : "its load", beside: cabinet.node };
    this.join(point, from, end);
    // An echo from the far end proves the cable too, but it must come from ahead of any other switch.
    this.toInput(this.inSeriesWith(point).length > 0 || load === "hold" ? this.endOf(point) : end, echoOf(point));
  }

  private supply(cabinet: Cabinet): void {
    const join = (from: End, to: End) => this.join("supply", from, to);
    join({ name: "the battery's +, through this case's fuse" }, cabinet.main("+24V IN"));
    join({ name: "the battery's -" }, cabinet.main("0V IN"));
    for (const board of cabinet.ioBoards)
      for (const rail of ["WORKED", "0V"]) join(cabinet.main(rail), cabinet.io(board, rail));
    for (let board = 0; board < cabinet.lampBoards; board++) {
      for (const rail of RAILS) join(cabinet.main(rail), cabinet.lamp(board, rail));
      join(cabinet.sense, cabinet.lamp(board, "COMMON"));
    }
    if (!cabinet.readyMade) return;
    join(cabinet.main("WORKED"), cabinet.theirs("outputs' supply"));
    join(cabinet.main("3V3"), cabinet.theirs("processor's 3.3 V"));
    join(cabinet.main("LGND"), cabinet.theirs("processor's ground"));
    for (const row of cabinet.rows) {
      const ours = { heartbeat: "BEAT", "relay-proving": "PROVE" }[row.point];
      if (ours) this.join(row.point, cabinet.main(ours), cabinet.endOf(row));
    }
  }
}
