import { Ask } from "../../../runtime/rig/protocol.js";
import type { Post } from "../../base/serve.js";
import { InputError } from "../../base/text/input-error.js";
import type { Lead } from "./lead.js";

const PAGE_MAY_ASK = [Ask.clear, Ask.load, Ask.boot, Ask.scan];
/** No scan has more records than this. */
const MAX_RECORD_BYTES = 512;

/** Passes the panel's questions to a rig. Each is sent to `/rig/RUN/ASK`, and the latest run to begin has the board. */
export function relayTo(lead: Lead): Post {
  let owner = "";
  return async (path, records) => {
    const [, run, ask] = /^\/rig\/(\w{1,32})\/(\d)$/.exec(path) ?? [];
    if (!PAGE_MAY_ASK.includes(Number(ask)) || records.length > MAX_RECORD_BYTES)
      throw new InputError("That is not a question for the rig.");
    if (Number(ask) === Ask.clear) owner = run;
    if (run !== owner) throw new InputError("Another page has taken the board. Press Restart to take it back.");
    return lead.exchange(Number(ask), records);
  };
}
