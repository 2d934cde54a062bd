import { Change, JournalEvent } from "../journal/events.js";
import { pointName } from "../site/point-names.js";
import { FIRST_OUTPUT, POINT_KINDS } from "../vital/points.js";
import { Demand, redsForFault } from "../vital/signals.js";
import { commissioned, needPermission, PAUSE, Refused, type Reply, type Request, say } from "./request.js";

const OTHER_LAMPS = Demand.barrierLamps | Demand.gateLamps | Demand.floodlight;

/** Turns on lamps or sounders for a time. The core ends the test itself, whatever becomes of this command. */
function* exercise({ context }: Request, demands: number, ms: number): Reply {
  const { core } = commissioned(context);
  needPermission(context, true);
  context.vital.test(demands, ms);
  try {
    while (core.testMs > 0) yield PAUSE;
    if (core.testMs === 0) return;
    const cause = redsForFault(core.demands) ? "has gone into fail-safe. Type why" : "is no longer idle";
    throw context.board.maintenanceKey()
      ? new Refused("busy", `The test was ended, because the crossing ${cause}.`)
      : new Refused("key", "The test was ended, because the maintenance key was turned off.");
  } finally {
    context.vital.test(0, 0);
  }
}

function beginTest({ context }: Request, change: Change, demands: number): void {
  const { site } = commissioned(context).core;
  needPermission(context, true);
  const { kinds, nodes } = site.data.wiring;
  const tested = (code: number, place: number): unknown =>
    (site.node === 0 || nodes[place] === site.node) &&
    (POINT_KINDS[code].lamp ? Demand.reds : (POINT_KINDS[code].demand ?? 0)) & demands;
  if (!Array.prototype.some.call(kinds, tested)) throw new Refused("usage", "There are none to test here.");
  context.journal.add(JournalEvent.command, change);
}

export function* testLamps(request: Request): Reply {
  const { core, recorder } = commissioned(request.context);
  const { data, node } = core.site;
  const fromTenths = Math.floor(request.context.journal.uptimeMs / 100);
  beginTest(request, Change.testLamps, Demand.reds | Demand.barrierLamps | Demand.gateLamps);
  if (!request.json) yield* say(request, {}, "Lighting the ambers for 2 s, then the reds for 3 s.");
  yield* exercise(request, Demand.amber | OTHER_LAMPS, 2000);
  yield* exercise(request, Demand.reds | OTHER_LAMPS, 3000);
  const dead: string[] = [];
  const { kinds, nodes } = data.wiring;
  for (let place = 0; place < kinds.length; place++) {
    const { lamp, field } = POINT_KINDS[kinds[place]];
    const proving = (lamp || field === "red") && kinds[place] < FIRST_OUTPUT && (node === 0 || nodes[place] === node);
    if (proving && recorder.inputs.roseAt[place] < fromTenths)
      dead.push(pointName(data, place).replace("-proving", ""));
    if (place % 16 === 0) yield PAUSE;
  }
  const verdict = dead.length > 0 ? `No current in: ${dead.join(", ")}.` : "No road signal lamp was found dead.";
  yield* say(request, { test: "lamps", dead }, verdict, "Other lamps are not proved: check them by eye.");
}

export function* testSounders(request: Request): Reply {
  beginTest(request, Change.testSounders, Demand.sounders);
  if (!request.json) yield* say(request, {}, "Sounding for 2 s.");
  yield* exercise(request, Demand.sounders, 2000);
  yield* say(request, { test: "sounders", dead: [] }, "Done. Sounders are not proved: check them by ear.");
}

/** Says what is about to stop the node, and waits for that to leave the FIFO. */
function* signOff(request: Request, change: Change, text: string): Reply {
  const strictly = change === Change.testWatchdog;
  needPermission(request.context, strictly);
  yield* say(request, {}, text);
  const { far } = request.session;
  if (far) far.leaving = true;
  while (far && !far.sent) yield PAUSE;
  for (let scans = 0; scans < 3; scans++) yield PAUSE;
  needPermission(request.context, strictly);
  request.context.journal.add(JournalEvent.command, change);
  request.context.journal.flush();
}

export function* restart(request: Request): Reply {
  yield* signOff(request, Change.restart, "Restarting.");
  request.context.vital.restart();
}

export function* testWatchdog(request: Request): Reply {
  yield* signOff(request, Change.testWatchdog, "Stopping the scan. The relay should drop, and then the node restart.");
  request.context.vital.hang();
}
