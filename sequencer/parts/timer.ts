/**
 * Every timer in the sequencer counts down and rests at zero. The rules ask only whether it
 * is zero, which is what lets `wigwag verify` explore every order of expiry.
 */
export function countDown(remainingMs: number, elapsedMs: number): number {
  return remainingMs > elapsedMs ? remainingMs - elapsedMs : 0;
}

/** A timer that runs only while something holds without a break, and otherwise stands at its full time. */
export function countWhile(holds: boolean, remainingMs: number, fullMs: number, elapsedMs: number): number {
  if (!holds) return fullMs;
  return remainingMs > elapsedMs ? remainingMs - elapsedMs : 0;
}
