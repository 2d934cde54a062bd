import { Alarm } from "../../sequencer/parts/alarms.js";
import { Button } from "../../sequencer/parts/operator/buttons.js";
import { Refusal } from "../../sequencer/parts/refusal.js";
import { Phase } from "../../sequencer/parts/road/closure.js";
import { demandWords, RoadState } from "../journal/events.js";
import { isoTime, wordFor, wordsForBits } from "../journal/names.js";
import type { CoreView } from "../vital/ports.js";
import { Demand, phaseOf } from "../vital/signals.js";
import { alarmBits, faults, pastFaults } from "./faults.js";
import { reasons } from "./reasons.js";
import { refusalFinding } from "./refusals.js";
import { type Context, duration, jsonReply, line, PAUSE, printEach, type Reply, type Request } from "./request.js";
import { type Finding, survey } from "./view.js";

function printFinding({ subject, text, action, agoMs }: Finding): string {
  const when = agoMs === undefined ? "" : `, ${duration(agoMs)} ago`;
  return `${subject}${when}: ${text}${action ? `\r\n    -> ${action}` : ""}`;
}

function stateOf({ recorder }: Context): string {
  return wordFor(RoadState, recorder?.road.state ?? RoadState.failed);
}

/** The phase, where it adds to the state. "Lowered" is said only of barriers that are proved down. */
function phaseNote({ site }: CoreView, phase: string, state: string): string {
  if (phase === state || phase === "open") return "";
  if (phase !== "lowered") return ` (${phase})`;
  if (site.data.sequencer.barrierIsLeft.length === 0) return "";
  return state === "closed" ? " (lowered)" : " (a barrier is not proved down)";
}

const listed = (words: readonly string[]): string => words.join(", ") || "none";

export function* status(request: Request): Reply {
  const { context } = request;
  const { core, recorder, journal, clock } = context;
  const view = yield* survey(context);
  const failed: string[] = [];
  for (const item of faults(context, view)) {
    if (item !== PAUSE && !failed.includes(item.subject)) failed.push(item.subject);
    yield PAUSE;
  }
  const demands = core && recorder ? demandWords(core.demands & ~Demand.idle, recorder.names) : [];
  yield PAUSE;
  const forMs = journal.uptimeMs - (recorder?.road.sinceMs ?? context.startMs);
  const fields = {
    site: core?.site.data.name ?? null,
    node: core?.site.data.nodes[core.site.node] ?? null,
    state: stateOf(context),
    forMs,
    since: clock.seconds < 0 ? null : isoTime(clock.seconds - Math.floor(forMs / 1000)),
    time: isoTime(clock.seconds),
    uptimeMs: journal.uptimeMs,
    phase: wordFor(Phase, phaseOf(core?.demands ?? 0)),
    idle: ((core?.demands ?? 0) & Demand.idle) !== 0,
    maintenanceKey: context.board.maintenanceKey(),
    alarms: wordsForBits(Alarm, alarmBits(context)),
    demands,
    occupied: view.occupied,
    routes: view.routes,
    faults: failed,
    ...(context.board.rig && { rig: true }),
  };
  yield PAUSE;
  if (request.json) return yield* jsonReply(request, fields);
  const who = core ? `${fields.site}, node ${fields.node}` : `This node is not commissioned: ${context.problem}`;
  const phase = core ? phaseNote(core, fields.phase, fields.state) : "";
  yield line(`${who}. ${fields.time ?? "No clock"}.${fields.maintenanceKey ? " Maintenance key on." : ""}`);
  if (context.board.rig)
    yield line("Rig:       the railway is simulated. This board drives no pin, and gives no heartbeat.");
  yield line(`Road:      ${fields.state} for ${duration(forMs)}${phase}`);
  yield line(`Demands:   ${listed(demands)}`);
  if (core?.control && view.ids.route.length > 0) yield line(`Routes:    ${listed(view.routes)}`);
  if (core?.control) yield line(`Occupied:  ${listed(view.occupied)}`);
  yield line(`Alarms:    ${listed(fields.alarms)}`);
  yield line(`Faults:    ${listed(failed)}${failed.length > 0 ? ". Type alarms." : ""}`);
}

function lastRefusal({ recorder, journal }: Context): (Finding & { button: string; reason: string }) | null {
  if (!recorder?.lastRefusal) return null;
  const button = wordFor(Button, recorder.lastRefusal & 0xff);
  const refusal = recorder.lastRefusal >> 8;
  const found = refusalFinding("last refused press", `'${button}' was dropped`, refusal);
  return { ...found, button, reason: wordFor(Refusal, refusal), agoMs: journal.uptimeMs - recorder.lastRefusalMs };
}

export function* why(request: Request): Reply {
  const { context } = request;
  const view = yield* survey(context);
  const refused = lastRefusal(context);
  yield PAUSE;
  const lists = { reasons: context.core ? reasons(context.core, view) : [], faults: faults(context, view) };
  if (request.json) return yield* jsonReply(request, { state: stateOf(context), lastRefusal: refused }, lists);
  yield* printEach(lists.reasons, printFinding);
  if (refused) yield line(printFinding(refused));
  yield* printEach(lists.faults, (fault) => `FAULT ${printFinding(fault)}`);
}

export function* alarms(request: Request): Reply {
  const { context } = request;
  const view = yield* survey(context);
  const names = wordsForBits(Alarm, alarmBits(context));
  const lists = { faults: faults(context, view), past: pastFaults(context, view) };
  if (request.json) return yield* jsonReply(request, { alarms: names }, lists);
  yield line(`Alarms: ${listed(names)}`);
  const count = yield* printEach(lists.faults, (fault) => `FAULT ${printFinding(fault)}`);
  if (count === 0) yield line("No equipment is known to have failed.");
  yield* printEach(lists.past, (fault) => `PAST  ${printFinding(fault)}`);
}
