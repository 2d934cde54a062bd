import { COMMAND_BYTES } from "../remote/messages.js";
import { PAUSE, Refused, type Reply, type Request } from "./request.js";

const PATIENCE_MS = 3000;

/** Runs a command at another node, and passes on its reply as it comes. */
export function* on({ context: { core, caller }, args, json }: Request): Reply {
  if (!core?.control) throw new Refused("not-control", "Only the control node can reach the others. Plug in there.");
  const { nodes } = core.site.data;
  const [name, first, second] = args;
  const node = nodes.indexOf(name);
  if (node < 0)
    throw new Refused("no-node", `There is no node '${name.slice(0, 20)}'. The nodes are ${nodes.join(", ")}.`);
  if (!caller || node === 0 || first === "on" || (first === "site" && second !== undefined && second !== "read")) {
    throw new Refused("local", `That cannot be done over the bus. Plug in at ${name}.`);
  }
  const line = args.slice(1).join(" ") + (json ? " json" : "");
  if (line.length > COMMAND_BYTES) throw new Refused("usage", `COMMAND must be at most ${COMMAND_BYTES} characters.`);
  const call = caller.open(node, line);
  try {
    while (call.text || !call.ended) {
      if (call.silentMs > PATIENCE_MS) {
        const causes = "It is off, cut off from the bus, blank, or has firmware that cannot be reached this way.";
        throw new Refused("unreachable", `Node ${name} does not answer. ${causes} Type link.`);
      }
      const { text } = call;
      call.text = "";
      if (text) yield text;
      yield PAUSE;
    }
  } finally {
    caller.close();
  }
}
