import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { formatDuration } from "../../../base/text/quantities.js";
import { countVerdicts, type Verdict } from "../../../evidence/monitor/verdict.js";
import { hasRoadSignals, nodeNames } from "../../../site/site.js";
import { timingDiagram } from "../../output/diagram.js";
import { ARRIVAL_HEADINGS, arrivalRows, formatLine, VERDICT_HEADINGS, verdictRows } from "../../output/rows.js";
import { tally, unlessWarned } from "../../output/verdicts.js";
import { KEPT_MS, type Session } from "../session.js";
import type { Desk } from "./desk.js";
import { AllFaults } from "./faults.js";

const TABS = ["Timing", "Verdicts", "Arrivals", "Log", "Console", "Faults"];
const SPANS_MS = [30_000, 60_000, 120_000, 300_000, 900_000];
/** The diagram and the verdicts are redrawn this often, in real time. */
const REFRESH_MS = 200;

function Timing({ session, verdicts }: { session: Session; verdicts: readonly Verdict[] }): JSX.Element {
  const [chosenMs, setSpanMs] = useState<number>();
  const spanMs = chosenMs ?? (session.now <= 60_000 ? 60_000 : 120_000);
  const [heldAt, setHeldAt] = useState<number>();
  const holder = useRef<HTMLDivElement>(null);
  const latest = Math.max(0, session.now - spanMs);
  const earliest = Math.max(0, Math.ceil((session.now - KEPT_MS) / 1000) * 1000);
  const from = Math.max(earliest, Math.min(heldAt ?? latest, latest));
  useLayoutEffect(() => {
    const box = holder.current as HTMLDivElement;
    const view = { from, to: from + spanMs, now: session.now, width: Math.max(500, box.clientWidth) };
    // The renderer escapes all text. It is the one that `wigwag run --html` uses.
    box.innerHTML = timingDiagram(session.recording, verdicts, view);
  }, [verdicts, spanMs, heldAt]);
  return (
    <>
      <div ref={holder} class="diagram" />
      <div class="tools">
        {hasRoadSignals(session.site) && (
          <span>
            <i class="window" /> allowed by the Order
          </span>
        )}
        <input
          type="range"
          aria-label="Look back"
          min={earliest}
          max={Math.ceil(latest / 1000) * 1000}
          step={1000}
          value={from}
          disabled={latest === 0}
          onInput={({ currentTarget: { valueAsNumber } }) =>
            setHeldAt(valueAsNumber >= latest - 500 ? undefined : valueAsNumber)
          }
        />
        <select aria-label="Span" value={spanMs} onChange={(event) => setSpanMs(Number(event.currentTarget.value))}>
          {SPANS_MS.map((ms) => (
            <option key={ms} value={ms}>
              {formatDuration(ms)} across
            </option>
          ))}
        </select>
      </div>
    </>
  );
}

function Table({
  name,
  headings,
  rows,
}: {
  name: string;
  headings: readonly string[];
  rows: readonly { status: string; cells: string[] }[];
}): JSX.Element {
  return (
    <table class="verdicts" aria-label={name}>
      <thead>
        <tr>
          {headings.map((heading) => (
            <th key={heading}>{heading}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(({ status, cells }, row) => (
          <tr key={row} class={status}>
            {cells.map((cell, column) => (
              <td key={column}>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** Text that keeps its last line in view, unless the reader has scrolled back. */
function Tail({ label, children }: { label: string; children: ComponentChildren }): JSX.Element {
  const box = useRef<HTMLPreElement>(null);
  const { scrollTop = 0, clientHeight = 0, scrollHeight = 0 } = box.current ?? {};
  const following = scrollHeight - scrollTop - clientHeight < 8;
  useLayoutEffect(() => {
    if (following) box.current?.scrollTo(0, box.current.scrollHeight);
  }, [children]);
  return (
    <pre ref={box} class="tail" role="log" aria-label={label} tabindex={0}>
      {children}
    </pre>
  );
}

function Console({ desk, running, node, setNode }: Omit<RecordsProps, "tab" | "setTab">): JSX.Element {
  const [line, setLine] = useState("");
  const { session } = desk;
  return (
    <>
      <Tail label={`Console of ${node}`}>{session.consoles.get(node)?.join("\n")}</Tail>
      <form
        class="tools"
        onSubmit={(event) => {
          event.preventDefault();
          if (line.trim()) desk.act(`console ${node} ${line}`);
          setLine("");
        }}
      >
        <select aria-label="Node" value={node} onChange={(event) => setNode(event.currentTarget.value)}>
          {nodeNames(session.site).map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        <input
          id="console-line"
          aria-label="Console line"
          placeholder={running ? "Try help, or status" : "A node answers only while time runs"}
          autocomplete="off"
          autocapitalize="off"
          value={line}
          onInput={(event) => setLine(event.currentTarget.value)}
        />
        <button type="submit">Send</button>
      </form>
    </>
  );
}

interface RecordsProps {
  readonly desk: Desk;
  readonly running: boolean;
  readonly tab: string;
  readonly node: string;
  setTab(tab: string): void;
  setNode(node: string): void;
}

export function Records({ desk, running, tab, setTab, node, setNode }: RecordsProps): JSX.Element {
  const { session, faults } = desk;
  const refresh = running ? Math.floor(performance.now() / REFRESH_MS) : performance.now();
  const verdicts = useMemo(() => session.verdicts(), [session, refresh]);
  const broken = verdicts.some(({ status }) => status === "broken");
  return (
    <section class="card records" aria-label="Records">
      <nav aria-label="Records">
        {TABS.map((name) => (
          <button key={name} type="button" aria-current={name === tab} onClick={() => setTab(name)}>
            {name === "Faults" && faults.length > 0 ? `Faults (${faults.length})` : name}
          </button>
        ))}
        <span class={broken ? "tally bad" : "tally"}>
          Rules: {tally(verdicts)}
          {unlessWarned(!broken, countVerdicts(session.arrivals))}
        </span>
      </nav>
      <div class="sheet">
        {tab === "Timing" && <Timing session={session} verdicts={verdicts} />}
        {tab === "Verdicts" && <Table name="Verdicts" headings={VERDICT_HEADINGS} rows={verdictRows(verdicts)} />}
        {tab === "Arrivals" && (
          <Table name="Arrivals" headings={ARRIVAL_HEADINGS} rows={arrivalRows(session.arrivals)} />
        )}
        {tab === "Log" && <Tail label="Log">{session.log.map(formatLine).join("\n")}</Tail>}
        {tab === "Console" && <Console {...{ desk, running, node, setNode }} />}
        {tab === "Faults" && <AllFaults desk={desk} />}
      </div>
    </section>
  );
}
