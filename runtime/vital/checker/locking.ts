import { type CheckerSettings, Relay, runDown, type Seen } from "./terms.js";

// Where trains wait to be told: nobody is told to go on unless the road is closed, and it stays closed until they have gone.

interface Line {
  /** Its driver is being told to go on. */
  off: boolean;
  /** Time until a driver who was told so has stopped. */
  lockMs: number;
  /** Its train has come onto the crossing since, so its leaving frees the lock. */
  taken: boolean;
  /** A train passed the signal while the lock held, and is still short of the road. */
  inside: boolean;
  /** Time until the section before the road counts as clear, and that its train did not come into it from the crossing. */
  nearMs: number;
  waiting: boolean;
  recentMs: number;
  /** Time until the sections between its signal and the far side of the road count as clear. */
  busyMs: number;
}

export interface Locking {
  readonly lines: readonly Line[];
  gustMs: number;
  /** A key has been on at a control point since the road was last open and at rest. */
  attended: boolean;
}

export function createLocking({ lines }: CheckerSettings): Locking {
  const line = (): Line => ({
    off: false,
    lockMs: 0,
    taken: false,
    inside: false,
    nearMs: 0,
    waiting: false,
    recentMs: 0,
    busyMs: 0,
  });
  return { lines: Array.from({ length: lines }, line), gustMs: 0, attended: true };
}

export function forgetLocks({ lines }: Locking): void {
  for (let index = 0; index < lines.length; index++) {
    lines[index].lockMs = 0;
    lines[index].off = lines[index].inside = false;
  }
}

function lockLine(
  line: Line,
  settings: CheckerSettings,
  off: boolean,
  near: boolean,
  onRoad: boolean,
  elapsedMs: number,
): void {
  line.recentMs = onRoad ? settings.recentMs : runDown(line.recentMs, elapsedMs);
  if (line.nearMs === 0 && !(onRoad && settings.signals)) line.waiting = near && !onRoad;
  line.nearMs = near && !settings.signals ? settings.recentMs : runDown(line.nearMs, elapsedMs);
  // A white light may stay on behind its train. It is another train's once that has gone, and it is new or a train is waiting.
  if (off && (settings.signals || !line.off || (near && line.waiting))) line.taken = false;
  line.taken ||= off ? !settings.signals && line.recentMs > 0 : onRoad && (line.waiting || !settings.signals);
  line.off = off;
  if (off) line.lockMs = settings.lockMs;
  else if (line.taken && !onRoad) line.lockMs = 0;
  else line.lockMs = runDown(line.lockMs, elapsedMs);
}

function trainAbout({ lines }: Locking, seen: Seen): boolean {
  let about = (seen.near | seen.crossing) !== 0;
  for (let index = 0; index < lines.length; index++) about ||= lines[index].recentMs > 0;
  return about;
}

/** Returns the series relays that may close. `crossing` says that a crossing section counts as occupied. */
export function stepLocking(
  locking: Locking,
  settings: CheckerSettings,
  seen: Seen,
  crossing: boolean,
  keyTurned: boolean,
  asked: number,
  elapsedMs: number,
): number {
  locking.gustMs = seen.down === settings.barriers ? settings.gustMs : runDown(locking.gustMs, elapsedMs);
  const closed = locking.gustMs > 0 && (seen.forTrain & seen.locked) === settings.gates;
  locking.attended = seen.pointKey !== 0 || (locking.attended && !(asked & Relay.resting));
  let relays = crossing ? 0 : Relay.open;
  if (settings.signals ? closed : locking.attended) relays |= Relay.sign;
  const obstructed = (settings.detectors & ~seen.clear) !== 0;
  for (let index = 0; index < locking.lines.length; index++) {
    const line = locking.lines[index];
    const bit = 1 << index;
    const onRoad = (seen.crossing & (settings.oneTrack ? 1 : bit)) !== 0;
    const off = ((settings.signals ? ~seen.atDanger : seen.goLit) & bit) !== 0;
    const near = (seen.near & bit) !== 0;
    lockLine(line, settings, off, near, onRoad, elapsedMs);
    line.inside = settings.signals && near && (line.inside || line.lockMs > 0) && !line.taken && !keyTurned;
    if (line.lockMs > 0 || line.inside) relays &= ~Relay.open;
    line.busyMs = settings.signals && (near || onRoad) ? settings.clearMs : runDown(line.busyMs, elapsedMs);
    const routed = !settings.signals || (seen.route & bit && (off || line.busyMs === 0));
    // A signal that is off is not put back for what may be a train.
    const blocked = obstructed && !(off && trainAbout(locking, seen));
    if (closed && routed && !blocked && !seen.local && !seen.remoteDanger) relays |= Relay.go << index;
  }
  return relays;
}
