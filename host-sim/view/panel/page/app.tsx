import type { JSX } from "preact";
import { useEffect, useMemo, useReducer, useState } from "preact/hooks";
import { InputError } from "../../../base/text/input-error.js";
import { allFaultTargets } from "../../../site/vocabulary.js";
import { Session } from "../session.js";
import type { Choice, Shelf, Start } from "../shelf.js";
import { useClock } from "./clock.js";
import { ControlPoint } from "./control-point.js";
import type { Desk } from "./desk.js";
import { FaultDialog, type Inspected } from "./faults.js";
import { download, readFile } from "./files.js";
import { Chooser, TimeControls } from "./header.js";
import { Records } from "./records.js";
import { CloseUp } from "./scene/close-up.js";
import { TrackDiagram } from "./scene/track-diagram.js";
import { useSound } from "./sound.js";
import { Gates, Nodes, Trains } from "./things.js";

const FIRST_SITE = "sunningdale";
/** Above this speed, lamps would flash more than three times a second. */
const STEADY_ABOVE = 2;

export function explain(error: unknown): string {
  return error instanceof InputError ? error.message : `wigwag has a fault of its own: ${error}`;
}

export function firstChoice(shelf: Shelf, { shipped, files }: Start): [Choice, problem: string] {
  try {
    const opened = files ? shelf.open(files) : undefined;
    const linked = location.hash.slice(1);
    return [linked ? shelf.choose(linked) : (opened ?? shelf.choose(shipped ?? FIRST_SITE)), ""];
  } catch (error) {
    return [shelf.choose(FIRST_SITE), explain(error)];
  }
}

function Banner({ session }: { session: Session }): JSX.Element | null {
  const { scenario } = session.choice;
  if (!scenario) return null;
  const met = session.expectations.filter((expectation) => expectation.met).length;
  const settled = session.expectations.length;
  return (
    <p class="banner">
      <strong>
        {session.playing ? "Playing" : "Ended"} {scenario.file}.
      </strong>{" "}
      {scenario.description}{" "}
      {settled > 0 && (
        <strong>
          {met < settled ? "✗" : "✓"} {met} of {settled} expectations met{session.playing && " so far"}.
        </strong>
      )}
    </p>
  );
}

interface AppProps {
  readonly shelf: Shelf;
  readonly start: Start;
  /** A rig's session takes time to begin, so it is begun elsewhere. */
  readonly rig?: { readonly session: Session; begin(choice: Choice): void };
}

export function App({ shelf, start, rig }: AppProps): JSX.Element {
  const [first, firstProblem] = useMemo(() => firstChoice(shelf, start), []);
  const [session, setSession] = useState(() => rig?.session ?? new Session(first));
  const [problem, setProblem] = useState(firstProblem);
  const [running, setRunning] = useState(true);
  const [speed, setSpeed] = useState(1);
  const [sound, setSound] = useState(false);
  const [inspected, setInspected] = useState<Inspected>();
  const [node, setNode] = useState("control");
  const [tab, setTab] = useState("Timing");
  const [, redraw] = useReducer((count: number, _: undefined) => count + 1, 0);
  const { site, choice } = session;
  const targets = useMemo(() => [...allFaultTargets(site).keys()], [site]);

  useClock(
    session,
    running ? speed : 0,
    () => redraw(undefined),
    (error) => {
      setRunning(false);
      if (error) setProblem(explain(error));
    },
  );
  useSound(session, sound && running);
  useEffect(() => {
    document.title = `${site.title} · wigwag panel`;
  }, [site]);

  const attempt = async (work: () => unknown): Promise<void> => {
    try {
      setProblem("");
      await work();
    } catch (error) {
      setProblem(explain(error));
    }
    redraw(undefined);
  };
  const begin = (next: Choice): void => {
    if (rig) rig.begin(next);
    else setSession(new Session(next));
    setNode("control");
    setRunning(true);
  };
  useEffect(() => {
    window.onhashchange = () => attempt(() => begin(shelf.choose(location.hash.slice(1) || FIRST_SITE)));
  }, []);
  const steady = running && speed > STEADY_ABOVE;
  const desk: Desk = {
    session,
    act: (...lines) => attempt(() => lines.map((line) => session.act(line))),
    inspect: (title, prefixes) => setInspected({ title, prefixes }),
    lit: (point) => (steady ? session.flashing(point) : session.value(point) !== "off"),
    steady,
    faults: targets.filter((target) => session.value(`fault.${target}`) !== "none"),
  };
  const openConsole = (name: string): void => {
    setNode(name);
    setTab("Console");
    requestAnimationFrame(() => document.getElementById("console-line")?.focus());
  };

  return (
    <>
      <header>
        <span class="brand">
          <img src="icon.svg" alt="" width="28" height="28" />
          wigwag
        </span>
        <Chooser
          shelf={shelf}
          choice={choice}
          choose={(name) => attempt(() => begin(shelf.choose(name, choice.siteName)))}
          open={(files) =>
            attempt(async () => begin(shelf.open(await Promise.all(files.map(readFile)), choice.siteName)))
          }
          save={() => download({ file: `${site.name}-panel.scenario`, text: session.saved() })}
        />
        <TimeControls
          {...{ running, setRunning, speed, setSpeed, sound, setSound }}
          now={session.now}
          step={(ms) =>
            attempt(() => {
              setRunning(false);
              session.advance(ms);
            })
          }
          restart={() => begin(choice)}
        />
      </header>
      {problem && (
        <div class="problem" role="alert">
          <pre>{problem}</pre>
          <button type="button" onClick={() => setProblem("")}>
            Dismiss
          </button>
        </div>
      )}
      <main>
        {/* The controls come first for the keyboard, which would otherwise go past every piece of equipment. */}
        <div class="side">
          <ControlPoint desk={desk} />
          <div class="things">
            <Trains desk={desk} key={site.name} />
            <Gates desk={desk} />
            <Nodes desk={desk} openConsole={openConsole} />
          </div>
        </div>
        <section class="card crossing" aria-label="The crossing" data-site={site.name}>
          <div class="title">
            <h1>{site.title}</h1>
            <span>{site.order.title}</span>
          </div>
          <Banner session={session} />
          <TrackDiagram desk={desk} />
          <CloseUp desk={desk} />
        </section>
        <Records {...{ desk, running, tab, setTab, node, setNode }} />
      </main>
      <footer>
        The crossing's own firmware is running {rig ? "on your board and in this page" : "in this page"}, against
        simulated equipment. It is not certified.
      </footer>
      {inspected && <FaultDialog desk={desk} inspected={inspected} close={() => setInspected(undefined)} />}
    </>
  );
}
