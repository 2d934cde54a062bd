import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { allFaultTargets } from "../../../site/vocabulary.js";
import { type Desk, within } from "./desk.js";

export interface Inspected {
  readonly title: string;
  readonly prefixes: readonly string[];
}

const GUSTS = ["300ms", "1s"];
const FOLDED = {
  input: "Stuck inputs",
  output: "Stuck outputs",
  pin: "Shorted output pins",
  demand: "Stuck demand bits",
};

/** Every way in which some targets can fail. With no `prefixes`, it lists them all. */
function FaultList({ desk, prefixes, done }: { desk: Desk; prefixes?: readonly string[]; done?(): void }): JSX.Element {
  const { session } = desk;
  const targets = useMemo(() => [...allFaultTargets(session.site)], [session]);
  const button = (
    label: string,
    text: string,
    more: { "aria-pressed"?: boolean; "aria-disabled"?: boolean } = {},
  ): JSX.Element => (
    <button
      key={label}
      type="button"
      aria-label={text}
      {...more}
      onClick={() => {
        if (more["aria-disabled"]) return;
        desk.act(text);
        done?.();
      }}
    >
      {label}
    </button>
  );
  return (
    <ul class="faults">
      {targets
        .filter(([target]) => !prefixes || within(target, prefixes))
        .map(([target, kinds]) => {
          const present = String(session.value(`fault.${target}`)).split("+");
          return (
            <li key={target}>
              <code>{target}</code>
              <span>
                {kinds.map((kind) =>
                  button(kind, `fault ${target} ${kind}`, { "aria-pressed": present.includes(kind) }),
                )}
                {kinds.includes("dislocated") && GUSTS.map((time) => button(`gust ${time}`, `gust ${target} ${time}`))}
                {kinds.includes("miscount") && button("reset", `reset ${target}`)}
                {target.startsWith("node.") && button("replace", `replace ${target}`)}
              </span>
              {button("Repair", `repair ${target}`, { "aria-disabled": present[0] === "none" })}
            </li>
          );
        })}
    </ul>
  );
}

/** A long list, which is drawn only while it is open. */
function Folded({ desk, prefix, title }: { desk: Desk; prefix: string; title: string }): JSX.Element {
  const [open, setOpen] = useState(false);
  return (
    <details onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{title}</summary>
      {open && <FaultList desk={desk} prefixes={[prefix]} />}
    </details>
  );
}

/** The faults that are present, above every one that could be. */
export function AllFaults({ desk }: { desk: Desk }): JSX.Element {
  const { faults, session } = desk;
  const equipment = useMemo(() => {
    const groups = new Set([...allFaultTargets(session.site).keys()].map((target) => target.split(".")[0]));
    return [...groups].filter((group) => !(group in FOLDED));
  }, [session]);
  const present = faults.map((target) => `${target} ${session.value(`fault.${target}`)}`);
  return (
    <>
      <div class="heading">
        <h2>{present.join(", ") || "Nothing is faulty."}</h2>
        <button
          type="button"
          aria-disabled={faults.length === 0}
          onClick={() => desk.act(...faults.map((target) => `repair ${target}`))}
        >
          Repair all
        </button>
      </div>
      <FaultList desk={desk} prefixes={equipment} />
      {Object.entries(FOLDED).map(([prefix, title]) => (
        <Folded key={prefix} desk={desk} prefix={prefix} title={title} />
      ))}
    </>
  );
}

export function FaultDialog({
  desk,
  inspected,
  close,
}: {
  desk: Desk;
  inspected: Inspected;
  close(): void;
}): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  // Closing it this way hands the keyboard's focus back to the equipment.
  const shut = (): void => dialog.current?.close();
  return (
    <dialog ref={dialog} closedby="any" onClose={close} aria-label={inspected.title}>
      <div class="heading">
        <h2>{inspected.title}: fail or repair</h2>
        <button type="button" onClick={shut}>
          Close
        </button>
      </div>
      <FaultList desk={desk} prefixes={inspected.prefixes} done={shut} />
    </dialog>
  );
}
