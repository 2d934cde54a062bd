import { Phase } from "../../sequencer/parts/road/closure.js";
import { demandWords } from "../journal/events.js";
import { wordFor } from "../journal/names.js";
import { pointName } from "../site/point-names.js";
import { EchoFault } from "../vital/echoes.js";
import { Health } from "../vital/frames.js";
import { SelfTest } from "../vital/self-tests.js";
import { phaseOf } from "../vital/signals.js";
import { type Context, commissioned, duration, type Items, PAUSE } from "./request.js";
import { type Finding, finding } from "./view.js";

const RESTART = "Then restart the node, which tests it again.";

/** The name of one of this node's points: the first that `wanted` picks. */
function* ownPoint(context: Context, wanted: (name: string, pin: number) => boolean): Generator<typeof PAUSE, string> {
  const { data, node } = commissioned(context).core.site;
  for (let place = 0; place < data.wiring.kinds.length; place++) {
    const name = data.wiring.nodes[place] === node && pointName(data, place);
    if (name && wanted(name, data.wiring.pins[place])) return name;
    if (place % 16 === 15) yield PAUSE;
  }
  return "unknown";
}

/** The self-tests that have failed at this node, and at the control node, the other nodes that have failed one. */
export function* selfTestFaults(context: Context): Items<Finding> {
  const { core, recorder } = commissioned(context);
  const { selfTests, guard, site } = core;
  const { failed } = selfTests;
  const name = site.data.nodes[site.node];
  if (failed & SelfTest.demands) {
    const { contradiction, lockedMs } = guard;
    const words = `${demandWords(contradiction, recorder.names).join(", ") || "nothing"} while ${wordFor(Phase, phaseOf(contradiction))}`;
    const text = `Its demands contradicted each other: ${words}. No raise is obeyed for ${duration(lockedMs)}.`;
    yield finding("node.control", text, "Download its journal, and replace it.");
  }
  if (failed & SelfTest.relay) {
    const text = "It was not seen to drop at the start: it is welded, or its proving contact is stuck on.";
    yield finding(`relay.${name}`, text, `Renew it, as it cannot make this node safe. ${RESTART}`);
  }
  if (failed & SelfTest.flasher) {
    const text = "It was not seen to light both reds at the start: it is dead, or the lamps or their supply were.";
    yield finding(`flasher.${name}`, text, `Check the flasher and the lamps. ${RESTART}`);
  }
  if (failed & SelfTest.lampProving) {
    const pin = selfTests.lampPin;
    const text = "It shows current while its lamp should be dark: the sensor or the lamp's switch is stuck on.";
    yield finding(
      yield* ownPoint(context, (_, other) => other === pin),
      text,
      "Look at the lamp, and renew whichever it is.",
    );
  }
  if (failed & SelfTest.outputPin) {
    const { pin } = selfTests;
    const text = "Its expander pin does not read back as it was written.";
    yield finding(
      yield* ownPoint(context, (_, other) => other === pin),
      text,
      "Look for a short, or renew the expander.",
    );
  }
  const { echoes } = selfTests;
  for (let index = 0; echoes?.failed && index < echoes.places.length; index++) {
    const fault = echoes.faults[index];
    if (!fault) continue;
    const text =
      fault === EchoFault.dead
        ? "Its echo stayed dead while it was on: its switch, its fuse or a wire has failed."
        : "Its echo stayed live while it was off: its switch has welded, or something else is feeding it.";
    yield finding(pointName(site.data, echoes.places[index] - 1), text, "Measure the output, and its echo's input.");
  }
  if (failed & SelfTest.permit) {
    const text = "Its relay does not follow its output: it is stuck, or its proving contact is.";
    yield finding(
      yield* ownPoint(context, (point) => point.endsWith(".permit")),
      text,
      "Check the relay, its switch and its wires.",
    );
  }
  if (failed & SelfTest.position) {
    const text = "Its position links no longer match its site data, so it would stay in fail-safe after a restart.";
    yield finding(`node.${name}`, text, "Check the links in the case's plug.");
  }
  for (const { node, health } of core.control?.link.peers ?? []) {
    // Every node's guard objects to the same demands.
    if (!(health & Health.selfTest) || failed & SelfTest.demands) continue;
    yield finding(
      `node.${site.data.nodes[node]}`,
      "It has failed a self-test, and works on.",
      `Type: on ${site.data.nodes[node]} alarms.`,
    );
  }
}
