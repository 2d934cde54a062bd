import { driverLamps, otherEnd } from "../../../site/site.js";
import type { Appointment } from "../agenda.js";
import type { Barrier } from "../barrier.js";
import { PRESS_MS } from "../controls.js";
import type { Contact } from "../feeds.js";
import type { Stage } from "../stage.js";
import { spans, Track } from "../track.js";
import { type Line, type Train, Trains } from "../trains.js";
import type { Wiring } from "../wiring.js";

/** Where the crossing section begins on an approach that has no stop board, in metres before the road. */
const NO_BOARD = 25;
/** With no white light, a driver goes on at 5 mph: soon if the barriers are down, otherwise once the road is clear. */
const CAUTION_SPEED = 2.2;
const WAIT_BARRIERS_DOWN_MS = 60_000;
const WAIT_ROAD_OPEN_MS = 180_000;
/** A train stands at each board for at least this long, to whistle. */
const WHISTLE_MS = 2000;

/** One end of a single line: its stop boards, and the drivers who obey them. */
class End implements Line {
  readonly trains: Trains;
  private readonly boards: readonly number[];
  readonly entrySpeed: number;
  private readonly lamps: readonly string[];
  private readonly needsHandSignal: boolean;
  private readonly recorder: Contact | undefined;
  private readonly handSignal: Appointment;

  constructor(
    private readonly stage: Stage,
    wiring: Wiring,
    private readonly end: string,
    private readonly barriers: readonly Barrier[],
    track: Track,
  ) {
    const { world, order } = stage.site;
    const boards = world.boards[end];
    const roadFrom = world.approach + (boards[0] ?? NO_BOARD);
    const roadTo = roadFrom + world.crossing;
    const signal = roadFrom - (boards.at(-1) ?? NO_BOARD);
    this.boards = boards.map((distance) => roadFrom - distance);
    // A driver comes on no faster than will let the train stop at the first board.
    this.entrySpeed = boards.length === 0 ? Infinity : Math.sqrt(2 * world.braking * (world.approach - 10));
    this.lamps = driverLamps(stage.site);
    this.needsHandSignal = order.handSignal?.from.includes(end) === true;
    // The crossing section runs from the last board on one side to the last on the other.
    const far = otherEnd(stage.site, end);
    const farBoard = roadTo + (world.boards[far].at(-1) ?? NO_BOARD);
    const outer = boards.length > 1 ? this.boards[0] : undefined;
    const last = farBoard + world.exit;
    const sections = spans({ [`${end}.approach`]: signal, crossing: farBoard, [`${far}.approach`]: last });
    this.trains = new Trains(
      stage,
      end,
      { outer, signal, held: this.boards.at(-1), roadFrom, roadTo, end: last, sections },
      track,
      this,
    );
    this.recorder = wiring.has(`hand-signal.${end}`) ? wiring.contact(`hand-signal.${end}`) : undefined;
    this.handSignal = stage.agenda.appointment(() => {});
    for (const lamp of this.lamps) {
      wiring.lamp(`driver.${end}.${lamp}`, `driver.${end}.${lamp}`, "flashing");
    }
  }

  /** The person in charge presses the recorder's button, and keeps signalling until a driver has seen it. */
  giveHandSignal(): void {
    const show = (given: boolean): void => {
      this.stage.set(`hand-signal.${this.end}`, given ? "given" : "none");
      this.recorder?.(given);
    };
    show(true);
    this.stage.agenda.after(PRESS_MS, () => show(false));
    this.handSignal.after(this.stage.site.settings.handSignal);
  }

  stopPoint(train: Train, elapsedMs: number): number {
    const board = this.boards[train.boardsPassed] ?? Infinity;
    const standing = train.speed === 0 && board - train.front < 10 && !train.halted;
    train.stoodMs = standing ? train.stoodMs + elapsedMs : 0;
    if (train.stoodMs >= WHISTLE_MS && this.mayPass(train)) {
      train.authorised ||= this.handSignal.pending;
      if (train.boardsPassed === 0) this.handSignal.cancel();
      train.boardsPassed++;
      train.stoodMs = 0;
    }
    if (train.unbraked && train.front < board) train.authorised = this.handSignal.pending;
    return board;
  }

  joined(train: Train): void {
    train.boardsPassed = this.boards.filter((board) => board <= train.front).length;
  }

  private mayPass(train: Train): boolean {
    const showing = (lamp: string): boolean => this.stage.value(`driver.${this.end}.${lamp}`) === "flashing";
    if (train.boardsPassed === 0) {
      return (
        (this.handSignal.pending || !this.needsHandSignal) && (!this.lamps.includes("yellow") || showing("yellow"))
      );
    }
    if (showing("white")) return true;
    const down = this.barriers.every((barrier) => barrier.down);
    if (train.stoodMs < (down ? WAIT_BARRIERS_DOWN_MS : WAIT_ROAD_OPEN_MS)) return false;
    [train.caution, train.manner] = [CAUTION_SPEED, "at-caution"];
    return true;
  }
}

/** A single line worked by stop boards. */
export function singleLine(stage: Stage, wiring: Wiring, barriers: readonly Barrier[]): Line[] {
  const { ends } = stage.site;
  const track = new Track(stage, wiring, [
    [`${ends[0]}.approach`, ends[0]],
    ["crossing", "crossing"],
    [`${ends[1]}.approach`, ends[1]],
  ]);
  return ends.map((end) => new End(stage, wiring, end, barriers, track));
}
