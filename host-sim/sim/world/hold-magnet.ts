import { HOLD_AFTER_DROP_MS, HOLD_AFTER_OUTPUT_MS } from "./circuit-figures.js";
import type { Feed, Terminals } from "./feeds.js";
import type { Stage } from "./stage.js";

/**
 * What keeps a half barrier from falling. Its circuit feeds it for a moment after the output goes off, and for the red
 * time after the heartbeat relay drops, so that the barrier never falls before the reds show. With no supply it lets go.
 */
export function holdMagnet(stage: Stage, wiring: Terminals, point: string, enable: Feed, changed: () => void): Feed {
  const magnet = { on: false };
  let [wasAsked, wasHeld] = [false, false];
  const update = (): void => {
    const asked = output.on && enable.on;
    if (wasAsked && !asked) afterOutput.after(HOLD_AFTER_OUTPUT_MS);
    if (wasHeld && !relay.held && magnet.on && !afterDrop.pending) afterDrop.after(HOLD_AFTER_DROP_MS);
    [wasAsked, wasHeld] = [asked, relay.held];
    if (!relay.supplied) for (const timer of [afterOutput, afterDrop]) timer.cancel();
    const on = asked || afterOutput.pending || afterDrop.pending;
    if (on === magnet.on) return;
    magnet.on = on;
    changed();
  };
  const [afterOutput, afterDrop] = [stage.agenda.appointment(update), stage.agenda.appointment(update)];
  const output = wiring.feed(point, update);
  const relay = wiring.relayOf(point, update);
  return magnet;
}
