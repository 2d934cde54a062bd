import { stepLights } from "./lights.js";
import { createLocking, forgetLocks, type Locking, stepLocking } from "./locking.js";
import { type CheckerSettings, createSeen, GOES, REDS, Relay, runDown, type Seen } from "./terms.js";
import { createWarning, forgetTrains, stepWarning, type Warning } from "./warning.js";

// The second channel. It can warn the road and withhold from the first channel, but by itself it grants nothing.

/** The channels hear of each other within this time, a flash erase included. */
const DELAY_MS = 800;
/** The first channel may count a section clear this much sooner than this one, which must not hinder it. */
const SLACK_MS = 60;
const GRANTS = Relay.open | Relay.sign | GOES;
const WARNS = Relay.amber | REDS;

/** What the checker can find wrong, as bits. */
export enum Finding {
  /** The first channel asks for what this one withholds, or does not warn the road when this one does. */
  disagreement = 1,
  /** One of its own relays does not follow it. */
  relay = 2,
  /** A release, a driver's light or the 'gates locked' indicator is not as the first channel demands. */
  lamp = 4,
}

/** A finding stands until all is right again under the demands at which it arose. */
interface Test {
  wrongMs: number;
  failedAt: number;
}

export interface Checker {
  readonly settings: CheckerSettings;
  readonly seen: Seen;
  /** The `Relay` bits that have a back contact, and a bit for each lamp or release that has a sensor, as in `Seen`. */
  readonly fitted: Seen;
  readonly locking: Locking;
  readonly warning: Warning;
  readonly tests: readonly Test[];
  keyWasOn: boolean;
  /** The key has been turned since any detector last came on, and the time until one that stays on may have failed. */
  keyFresh: boolean;
  detected: number;
  stuckMs: number;
  /** The crossing sections that it last found occupied, and those that a keyholder has taken to have failed. */
  occupied: number;
  overridden: number;
  /** Time until the others count as clear, so that a brief loss of shunt opens nothing. */
  clearingMs: number;
  /** The `Relay` bits that are closed, those that were asked for and withheld, and the `Finding` bits that stand. */
  relays: number;
  withheld: number;
  findings: number;
}

export function createChecker(settings: CheckerSettings): Checker {
  return {
    settings,
    seen: createSeen(),
    fitted: createSeen(),
    locking: createLocking(settings),
    warning: createWarning(),
    tests: [0, 1, 2].map(() => ({ wrongMs: 0, failedAt: 0 })),
    keyWasOn: true,
    keyFresh: false,
    detected: 0,
    stuckMs: 0,
    occupied: 0,
    overridden: 0,
    clearingMs: 0,
    relays: 0,
    withheld: 0,
    findings: 0,
  };
}

/** While its node is unsound, its inputs prove nothing. It then starts afresh, from what its sections show. */
export function forget(checker: Checker): void {
  checker.clearingMs = checker.stuckMs = 0;
  forgetLocks(checker.locking);
  forgetTrains(checker.warning, checker.settings, checker.seen);
}

function test(checker: Checker, index: number, wrong: boolean, at: number, elapsedMs: number): void {
  const own = checker.tests[index];
  own.wrongMs = wrong ? Math.min(own.wrongMs + elapsedMs, DELAY_MS) : 0;
  if (own.wrongMs === DELAY_MS) {
    checker.findings |= 1 << index;
    own.failedAt = at;
  } else if (!wrong && at === own.failedAt) {
    checker.findings &= ~(1 << index);
  }
}

function relayWrong({ seen, fitted, relays }: Checker): boolean {
  const backs = seen.openBack * Relay.open + seen.holdBack * Relay.hold + seen.signBack * Relay.sign;
  const proved = fitted.openBack * Relay.open + fitted.holdBack * Relay.hold + fitted.signBack * Relay.sign;
  return (backs | (seen.goBack * Relay.go)) !== (~relays & (proved | (fitted.goBack * Relay.go)));
}

function lampWrong({ seen, fitted, relays }: Checker, asked: number): boolean {
  if (seen.goFed !== (asked & GOES) >> 8 || seen.goLit !== ((relays >> 8) & fitted.goLit)) return true;
  if (seen.signFed !== (asked & Relay.sign ? fitted.signFed : 0)) return true;
  return seen.signLit !== (relays & Relay.sign ? fitted.signLit : 0);
}

/** Like a button, the key acts once for each turn. Where nothing holds a train, it needs local control, a failed detector and no driver on a white. */
function keyActs(checker: Checker, seen: Seen, elapsedMs: number): boolean {
  const { byTrains, giveUpMs } = checker.settings;
  const keyOn = seen.key !== 0 && (seen.local !== 0 || !byTrains);
  const detected = seen.near | (seen.crossing << 4) | (seen.strikeIn << 8) | (seen.strikeOut << 12);
  const fresh = keyOn && (!checker.keyWasOn || (checker.keyFresh && !(detected & ~checker.detected)));
  checker.keyWasOn = keyOn;
  checker.detected = detected;
  checker.stuckMs = detected ? runDown(checker.stuckMs, elapsedMs) : giveUpMs;
  checker.keyFresh = fresh && byTrains && (checker.stuckMs > 0 || checker.warning.stopMs > 0);
  return fresh && !checker.keyFresh;
}

/** One scan. `asked` is what the first channel demands, as `Relay` bits, and `working` that it has not failed. */
export function stepChecker(checker: Checker, seen: Seen, asked: number, working: boolean, elapsedMs: number): void {
  const settings = checker.settings;
  const keyTurned = keyActs(checker, seen, elapsedMs);
  checker.overridden = keyTurned ? seen.crossing : checker.overridden & seen.crossing;
  checker.occupied = seen.crossing;
  if (seen.crossing & ~checker.overridden) checker.clearingMs = Math.max(settings.clearMs - SLACK_MS, 1);
  else checker.clearingMs = keyTurned ? 0 : runDown(checker.clearingMs, elapsedMs);
  const crossing = checker.clearingMs > 0;
  // Barriers that it has let fall by itself must keep their reds.
  const fallen = (asked & Relay.resting) !== 0 && seen.up !== checker.fitted.up && !(checker.relays & Relay.hold);
  checker.warning.fallen = fallen && checker.warning.warnedMs > 0;
  let allowed: number;
  if (settings.stopLights) allowed = stepLights(checker.warning, settings, seen, asked, elapsedMs);
  else if (settings.byTrains)
    allowed = stepWarning(checker.warning, settings, seen, crossing, keyTurned, asked, elapsedMs);
  else allowed = stepLocking(checker.locking, settings, seen, crossing, keyTurned, asked, elapsedMs);

  // The contacts are judged against the last scan's relays, and each closes only while the first channel asks for it.
  test(checker, 1, working && relayWrong(checker), checker.relays & (GRANTS | Relay.hold), elapsedMs);
  test(checker, 2, working && lampWrong(checker, asked), asked & (Relay.sign | GOES), elapsedMs);
  checker.withheld = asked & GRANTS & ~allowed;
  const alone = (allowed & WARNS) !== 0 && !seen.unsupplied;
  test(checker, 0, working && (checker.withheld !== 0 || alone), asked & GRANTS, elapsedMs);
  checker.relays = (allowed & (asked | ~GRANTS)) | (checker.findings ? Relay.alarm : 0);
}
