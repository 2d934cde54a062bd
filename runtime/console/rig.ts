import { Change, JournalEvent } from "../journal/events.js";
import { RIG_PROTOCOL } from "../rig/protocol.js";
import { NO_SITE_DATA } from "../site/load.js";
import { needPermission, PAUSE, Refused, type Reply, type Request, say } from "./request.js";

/** A blank board needs no key, so that its lead is all that it needs. Nor does one that is out of its case. */
export function* rig(request: Request): Reply {
  const { context, args, session } = request;
  const { core, problem } = context;
  const commissioned = problem !== NO_SITE_DATA || context.rereadAtMs === Infinity;
  const permit = (): void => {
    if (core && core.contacts.failedPort < 0) needPermission(context);
  };
  if (args.length > 0 && args[0] !== "force") throw new Refused("usage", "Usage: rig [force]. Type help rig for more.");
  if (context.board.rig) throw new Refused("busy", "This board is already a rig.");
  if (session.far) throw new Refused("lead", "A rig is worked over its own lead. Plug into that node.");
  if (commissioned && args.length === 0) {
    const what = core ? `is node ${core.site.data.nodes[core.site.node]} of ${core.site.data.name}` : "holds site data";
    throw new Refused("commissioned", `This board ${what}. As a rig it would stop working that crossing.`);
  }
  permit();
  yield* say(request, { protocol: RIG_PROTOCOL }, "This board is now a rig, for wigwag rig. Ctrl-C ends that.");
  for (let scans = 0; scans < 3; scans++) yield PAUSE;
  permit();
  context.journal.add(JournalEvent.command, Change.rig);
  context.journal.flush();
  context.becomeRig(commissioned);
}
