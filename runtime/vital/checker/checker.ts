import { stepLights } from "./lights.js";
import { createLocking, forgetLocks, type Locking, stepLocking } from "./locking.js";
import { type CheckerSettings, createSeen, GOES, REDS, Relay, type Seen } from "./terms.js";
import { createWarning, forgetTrains, stepWarning, type Warning } from "./warning.js";

// The second channel. It can warn the road and withhold from the first channel, but by itself it grants nothing.

/** The channels hear of each other within this time, a flash erase included. */
const DELAY_MS = 800;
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
  /** The crossing sections that it last found occupied, and those that a keyholder has taken to have failed. */
  occupied: number;
  overridden: number;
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
    occupied: 0,
    overridden: 0,
    relays: 0,
    withheld: 0,
    findings: 0,
  };
}

/** While its node is unsound, its inputs prove nothing. It then starts afresh, and the first channel alone knows what came before. */
export function forget(checker: Checker): void {
  forgetLocks(checker.locking);
  forgetTrains(checker.warning, checker.settings);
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

/** One scan. `asked` is what the first channel demands, as `Relay` bits, and `working` that it has not failed. */
export function stepChecker(checker: Checker, seen: Seen, asked: number, working: boolean, elapsedMs: number): void {
  const settings = checker.settings;
  // Like a button, the key acts only as it is turned. Where nothing holds a train, it needs local control too.
  const keyOn = seen.key !== 0 && (seen.local !== 0 || !settings.byTrains);
  const keyTurned = keyOn && !checker.keyWasOn;
  checker.keyWasOn = keyOn;
  checker.overridden = keyTurned ? seen.crossing : checker.overridden & seen.crossing;
  checker.occupied = seen.crossing;
  const crossing = seen.crossing & ~checker.overridden;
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
