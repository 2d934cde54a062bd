import { AGREE_S, NO_MAJORITY } from "../clock/vote.js";
import { Distrust } from "../clock/wall-clock.js";
import { Service, tripInWords } from "../journal/causes.js";
import { wordFor } from "../journal/names.js";
import { FlashFault, NodeStatus, Restart, readOwnStatus } from "../remote/node-status.js";
import { type Context, type Items, PAUSE } from "./request.js";
import { type Finding, finding } from "./view.js";

/** By `Distrust`. */
export const DISTRUST = [
  "",
  "It has stopped, was never set, or does not answer on I2C.",
  "It is wrong: it has jumped, or does not keep time with the processor.",
  "It is wrong, or the others are: it does not agree with the other nodes' clocks.",
];

/** What a node knows of its own hardware, or has lately told the control node. */
export function statusOf(context: Context, node: number): NodeStatus | undefined {
  const own = node === (context.core?.site.node ?? 0);
  return own ? readOwnStatus(context, new NodeStatus()) : context.caller?.statusOf(node);
}

/** The control node knows that a clock is outvoted before its own node has been told. */
function distrustOf({ caller }: Context, node: number, { distrust }: NodeStatus): Distrust {
  if (!caller?.clocksCompared || node === 0 || distrust !== Distrust.none) return distrust;
  const { agreed } = caller;
  const out = agreed === NO_MAJORITY || (agreed >= 0 && Math.abs(caller.timeAt(node) - agreed) > AGREE_S);
  return out ? Distrust.outvoted : Distrust.none;
}

/** The faults of each node's clock and flash. None stops the crossing. */
export function* clockAndFlashFaults(context: Context): Items<Finding> {
  const names = context.core?.site.data.nodes ?? ["blank"];
  for (let node = 0; node < names.length; node++) {
    const status = statusOf(context, node);
    if (!status) continue;
    const distrust = distrustOf(context, node, status);
    if (distrust) {
      const text = `${DISTRUST[distrust] ?? "It is not trusted."}${node === 0 ? " Sounders stay at full volume." : ""}`;
      const action =
        distrust === Distrust.stopped
          ? "Renew its battery, then use clock set."
          : "Use clock set. If it goes wrong again, renew it.";
      yield finding(`clock.${names[node]}`, text, action);
    }
    const flash = `flash.${names[node]}`;
    if (status.flash === FlashFault.failed) {
      yield finding(
        flash,
        "The journal's flash has failed or is missing. The crossing still works.",
        "Replace the node.",
      );
    } else if (status.flash === FlashFault.full) {
      yield finding(
        flash,
        "The journal has no erased space left, and is losing events.",
        "It erases once no train is about.",
      );
    }
    yield PAUSE;
  }
}

function restartFinding({ restart, trip }: NodeStatus, name: string, own: boolean): Finding | undefined {
  const subject = `node.${name}`;
  const again = "Download the journal. If it happens again, replace the node.";
  switch (restart) {
    case Restart.siteUnreadable:
      return finding(`flash.${name}`, "The site data could not be read for a time.", again);
    case Restart.hung:
      return finding(subject, "It hung, and its watchdog restarted it.", again);
    case Restart.crashed:
      return finding(subject, `It crashed${trip ? ` (${tripInWords(trip)})` : ""} and restarted.`, again);
    case Restart.supply:
      return finding(
        own ? "power" : subject,
        `The supply to ${subject} was off or too low.`,
        "Unless it was switched off, check the battery, charger and fuses.",
      );
    default:
      return undefined;
  }
}

/** Why each node last started, where that was a fault, and which of this node's services have thrown. */
export function* restarts(context: Context): Items<Finding> {
  const names = context.core?.site.data.nodes ?? ["blank"];
  for (const [service, atMs] of context.faults.recordedAtMs.entries()) {
    if (atMs === undefined) continue;
    const text = "It met an error in the firmware. The crossing worked on.";
    const found = finding(wordFor(Service, service), text, "Download the journal, and report it.");
    yield { ...found, agoMs: context.journal.uptimeMs - atMs };
  }
  for (let node = 0; node < names.length; node++) {
    const status = statusOf(context, node);
    const found = status && restartFinding(status, names[node], node === (context.core?.site.node ?? 0));
    if (found) yield { ...found, agoMs: status.upSeconds * 1000 + context.journal.uptimeMs - status.atMs };
  }
}
