import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { approachPlan } from "../../../site/kinds/approaches.js";
import { MPH } from "../../../site/kinds/script.js";
import {
  handSignalEnds,
  hasDetectors,
  hasGravityBarriers,
  hasSignals,
  hasStopLights,
  lineNames,
  nodeNames,
  strikesIn,
} from "../../../site/site.js";
import { type Desk, sentence } from "./desk.js";
import { lookOf } from "./kinds.js";

const NODE_PARTS = ["node", "relay", "expander", "i2c", "clock", "flash"];

export const nodeTargets = (node: string): string[] => NODE_PARTS.map((part) => `${part}.${node}`);

function Act({
  desk,
  label,
  of,
  text,
  disabled,
}: {
  desk: Desk;
  label: string;
  of: string;
  text: string | readonly string[];
  disabled?: boolean;
}): JSX.Element {
  // A disabled button would lose the keyboard's focus, so this one only does nothing.
  return (
    <button
      type="button"
      aria-label={`${label}: ${of}`}
      aria-disabled={disabled}
      onClick={() => disabled || desk.act(...[text].flat())}
    >
      {label}
    </button>
  );
}

function Figure(props: { unit: string; max: number; value: string; set(value: string): void }): JSX.Element {
  const { unit, max, value, set } = props;
  return (
    <label>
      <input type="number" min="1" max={max} value={value} onInput={(event) => set(event.currentTarget.value)} /> {unit}
    </label>
  );
}

export function Trains({ desk }: { desk: Desk }): JSX.Element {
  const { session } = desk;
  const signalled = hasSignals(session.site);
  const stalled = hasDetectors(session.site) && session.value("obstacle") === "on";
  const { mainLine } = lookOf(session.site);
  const { lineSpeed, longestTrain = Infinity } = session.site.world;
  const [speed, setSpeed] = useState(lineSpeed ? `${Math.round(lineSpeed / MPH)}` : mainLine ? "60" : "25");
  const [length, setLength] = useState(`${Math.min(mainLine ? 200 : 60, longestTrain)}`);
  return (
    <section class="card" aria-label="Trains">
      <div class="heading">
        <h2>Trains</h2>
        <Figure unit="mph" max={200} value={speed} set={setSpeed} />
        <Figure unit="m long" max={5000} value={length} set={setLength} />
      </div>
      {lineNames(session.site).map((line) => {
        const train = `train ${line} ${Number(speed)}mph ${Number(length)}m`;
        const leading = session.world.trains(line).trains.at(0);
        const set = signalled && session.value(`route.${line}`) === "set";
        const shared = { desk, of: line };
        return (
          <div class="row" key={line}>
            <span>{sentence(line)}</span>
            {signalled && (
              <Act
                {...shared}
                label={set ? "Cancel route" : "Set route"}
                text={`route ${line} ${set ? "cancel" : "set"}`}
              />
            )}
            <Act {...shared} label="Send train" text={train} />
            {handSignalEnds(session.site).includes(line) && (
              <Act {...shared} label="Hand signal" text={`hand-signal ${line}`} />
            )}
            {!hasGravityBarriers(session.site) && !hasStopLights(session.site) && (
              <Act {...shared} label="Overrun" text={`${train} unbraked`} />
            )}
            <Act
              {...shared}
              label={leading?.halted ? "Resume" : "Halt"}
              text={`${leading?.halted ? "resume" : "halt"} ${line}`}
              disabled={!leading}
            />
            <Act {...shared} label="Return" text={`return ${line}`} disabled={!leading} />
            {strikesIn(session.site) && (
              <Act {...shared} label="Reverse" text={`reverse ${line}`} disabled={!leading} />
            )}
            {approachPlan(session.site, line).plunger && (
              <Act {...shared} label="Plunger" text={`press plunger at ${line}`} />
            )}
          </div>
        );
      })}
      {hasDetectors(session.site) && (
        <div class="row">
          <span>Vehicle</span>
          <Act
            desk={desk}
            of="on the crossing"
            label={stalled ? "Drive off" : "Stall"}
            text={`obstacle ${stalled ? "off" : "on"}`}
          />
        </div>
      )}
    </section>
  );
}

/** The buttons for one gate, or for several that are worked together. */
function GateRow({ desk, name, gates }: { desk: Desk; name: string; gates: readonly string[] }): JSX.Element {
  const all = (field: string, value: string): boolean =>
    gates.every((gate) => desk.session.value(`gate.${gate}.${field}`) === value);
  const locked = gates.some((gate) => desk.session.value(`gate.${gate}.lock`) === "locked");
  return (
    <div class="row">
      <span>{sentence(name)}</span>
      {[locked ? "unlock" : "lock", "for-train", "for-road"].map((move, place) => (
        <Act
          key={place}
          desk={desk}
          of={gates.length > 1 ? "all gates" : `${name} gate`}
          label={sentence(move)}
          text={gates.map((gate) => `gate ${gate} ${move}`)}
          disabled={all("position", move)}
        />
      ))}
    </div>
  );
}

export function Gates({ desk }: { desk: Desk }): JSX.Element | null {
  const { gates } = desk.session.site.equipment;
  if (gates.length === 0) return null;
  return (
    <section class="card" aria-label="Gates">
      <h2>Gates</h2>
      {gates.map((gate) => (
        <GateRow key={gate} desk={desk} name={gate} gates={[gate]} />
      ))}
      {gates.length > 1 && <GateRow desk={desk} name="all" gates={gates} />}
    </section>
  );
}

export function Nodes({ desk, openConsole }: { desk: Desk; openConsole(node: string): void }): JSX.Element {
  const { session } = desk;
  return (
    <section class="card" aria-label="Nodes">
      <table class="nodes">
        <thead>
          <tr>
            <th>
              <h2>Nodes</h2>
            </th>
            <th>Relay</th>
            <th>Link</th>
            <td />
          </tr>
        </thead>
        <tbody>
          {nodeNames(session.site).map((node) => {
            const relay = session.value(`node.${node}.relay`);
            const link = session.nodes.link(node);
            return (
              <tr key={node}>
                <th scope="row">{node}</th>
                <td class={relay === "held" ? "good" : "bad"}>{relay}</td>
                <td class={link.sound ? "good" : "bad"}>{link.text}</td>
                <td>
                  <button
                    type="button"
                    aria-label={`Fail or repair: node ${node}`}
                    onClick={() => desk.inspect(`Node ${node}`, nodeTargets(node))}
                  >
                    Fail…
                  </button>
                  <button type="button" aria-label={`Console: ${node}`} onClick={() => openConsole(node)}>
                    Console
                  </button>
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </section>
  );
}
