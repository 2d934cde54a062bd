import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { InputError } from "../../../base/text/input-error.js";
import type { Exchange } from "../../../sim/rig/remote-node.js";
import { RigSession } from "../rig-session.js";
import type { Shelf, Start } from "../shelf.js";
import { App, explain, firstChoice } from "./app.js";

/** The server's lead to the board, for one run. */
function leadForRun(): Exchange {
  const run = Math.random().toString(36).slice(2);
  return async (ask, records) => {
    const request = { method: "POST", headers: { "Content-Type": "application/octet-stream" }, body: records.slice() };
    const response = await fetch(`rig/${run}/${ask}`, request).catch(() => {
      throw new InputError("wigwag panel has stopped, so the board cannot be reached. Its terminal says why.");
    });
    if (!response.ok) throw new InputError(await response.text());
    return new Uint8Array(await response.arrayBuffer());
  };
}

/** The panel, once the board has been given the site and has opened the road. */
export function RigApp({ shelf, start }: { shelf: Shelf; start: Start }): JSX.Element {
  const [first] = useMemo(() => firstChoice(shelf, start), []);
  const [wanted, setWanted] = useState({ choice: first });
  const [session, setSession] = useState<RigSession>();
  const [problem, setProblem] = useState("");
  useEffect(() => {
    setSession(undefined);
    RigSession.open(wanted.choice, leadForRun()).then(setSession, (error) => setProblem(explain(error)));
  }, [wanted]);
  if (session) return <App {...{ shelf, start }} rig={{ session, begin: (choice) => setWanted({ choice }) }} />;
  return (
    <p class="banner" role="status">
      {problem
        ? `${problem} Reload this page to try again.`
        : `Switching ${wanted.choice.site.title} on, with its control node on the board…`}
    </p>
  );
}
