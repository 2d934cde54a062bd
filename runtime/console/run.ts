import { Service } from "../journal/causes.js";
import { findCommand } from "./commands.js";
import { type Context, line, PAUSE, Refused, type Reply, type Session } from "./request.js";
import { MAX_LINE } from "./terminal.js";

const NOT_WHOLE = `That was not run: it is longer than ${MAX_LINE} characters, or came too fast. Send a line at a time.`;

/** Runs a line, which is `null` if it lost characters. Nothing that goes wrong in a command reaches the scan. */
export function* runLine(context: Context, session: Session, typed: string | null): Reply {
  const all = (typed ?? "").toLowerCase().split(" ").filter(Boolean).slice(0, 16);
  let words = all.filter((word) => word !== "json" && word !== "--json");
  const json = words.length < all.length;
  const site = context.core?.site;
  if (words[0] === "on" && words.length > 2 && words[1] === site?.data.nodes[site.node]) words = words.slice(2);
  const command = (words[0] === "on" ? words[2] : undefined) ?? words[0] ?? "";
  let midLine = false;
  try {
    if (typed === null) throw new Refused("usage", NOT_WHOLE);
    if (all.length === 0) return;
    yield PAUSE;
    const { run, args } = findCommand(words);
    yield PAUSE;
    // A command must see all that has happened, and be journalled after it.
    context.recorder?.notes.handOver();
    for (const text of run({ context, command, args, json, session })) {
      if (text !== PAUSE) midLine = !text.endsWith("\n");
      yield text;
    }
  } catch (thrown) {
    if (!(thrown instanceof Refused)) context.faults.record(Service.console, thrown);
    const { error, message } = thrown instanceof Refused ? thrown : new Refused("internal", `${thrown}`);
    const text = message.slice(0, 200).replace(/[^ -~]/g, "?");
    if (midLine) yield "\r\n";
    yield line(json ? JSON.stringify({ ok: false, command, error, message: text }) : text);
  }
}
