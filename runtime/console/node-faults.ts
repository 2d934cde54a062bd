import { NodeFault } from "../journal/events.js";
import { hex32 } from "../journal/names.js";
import { OUT_OF_POSITION } from "../site/load.js";
import { SCAN_MS } from "../vital/board.js";
import { FLASH_UNREADABLE } from "../vital/site-store.js";
import { expanderAddress } from "./hardware.js";
import { clockAndFlashFaults, restarts, statusOf } from "./own-faults.js";
import { type Context, commissioned, type Items, PAUSE } from "./request.js";
import { type Finding, finding } from "./view.js";

const CHECK_BUS = "Check the bus cable, its plugs, screen and termination.";
const askNode = (name: string): string => `Type: on ${name} alarms, and: on ${name} log.`;

function nodeFault(context: Context, node: number, faults: number): Finding {
  const { core, recorder } = commissioned(context);
  const name = core.site.data.nodes[node];
  const own = node === core.site.node;
  if (faults & NodeFault.twin) {
    const text = `Two boards answer as ${name}: they have the same address.`;
    return finding(`node.${name}`, text, "One of them is in another node's place. Commission it for where it is.");
  }
  if (faults & NodeFault.tooSlow) {
    const text = `It is too slow: its scans take longer than the ${SCAN_MS} ms between them, so it has failed safe.`;
    return finding(
      `node.${name}`,
      text,
      "Type version at it for the times. Flash a release build, or replace the node.",
    );
  }
  if (faults & NodeFault.portFailed) {
    const which =
      own && recorder.nodes.failedPort >= 0
        ? `expander ${expanderAddress(core, recorder.nodes.failedPort)}`
        : "an expander";
    if (own && context.clock.reading < 0) {
      return finding(
        `i2c.${name}`,
        `Neither ${which} nor the clock answers: they are not fitted or have no supply, or the I2C bus is stuck.`,
        "Check that they are fitted and supplied, with pull-ups on SDA and SCL. Then switch off and on, and look for a short.",
      );
    }
    const text = own ? `The node cannot read ${which}.` : "The node cannot read an expander, or its I2C bus is stuck.";
    return finding(
      `expander.${name}`,
      text,
      own ? "Check the expander's supply, address and I2C wiring." : askNode(name),
    );
  }
  if (faults & NodeFault.otherSiteData) {
    const theirs = hex32(core.control?.link.peers[node - 1].foreignKey ?? core.role.link.reader.foreignKey);
    const text = `${own ? "The control node" : "It"} has other site data: check ${theirs}, not ${hex32(core.site.check)}.`;
    return finding(`node.${name}`, text, "Commission every node from the same site file.");
  }
  if (faults & NodeFault.silent) {
    const text = "It does not answer: it is off, hung, unplugged from the bus, in the wrong case or not commissioned.";
    return finding(`node.${name}`, text, "Check its supply and bus plug, then type status at it.");
  }
  if (own && faults & NodeFault.unlinked) {
    return finding(
      "bus",
      `Node ${name} has no link with the control node.`,
      `Check that the control node is running. ${CHECK_BUS}`,
    );
  }
  if (faults & NodeFault.relayDropped) {
    return finding(
      `relay.${name}`,
      "Its heartbeat relay is down.",
      "If that lasts, check the relay, its driver and its proving contact.",
    );
  }
  return finding(`node.${name}`, "It answers, but is not yet obeying the control node.", `If that lasts: ${CHECK_BUS}`);
}

/** What is wrong now with the nodes, the bus, and their clocks and flash. */
export function* nodeFaults(context: Context): Items<Finding> {
  const { recorder } = context;
  if (!recorder) {
    yield finding(
      "site-data",
      `This node stays in fail-safe: ${context.problem}.`,
      context.problem === FLASH_UNREADABLE
        ? "It keeps trying, and restarts if it can read the data. If that lasts, replace the node."
        : context.problem.startsWith(OUT_OF_POSITION)
          ? "Put the board in its own case, commission it for this one, or mend the links in the plug."
          : "Load its site data with wigwag commission.",
    );
  } else {
    const { faults, noisy } = recorder.nodes;
    if (faults.length > 1 && faults.subarray(1).every((bits) => bits === NodeFault.silent)) {
      yield finding("bus", "No node answers: the bus is cut, or node.control is unplugged from it.", CHECK_BUS);
    }
    for (let node = 0; node < faults.length; node++) if (faults[node]) yield nodeFault(context, node, faults[node]);
    if (noisy)
      yield finding("bus", "It is noisy: frames are arriving damaged.", `${CHECK_BUS} Type link for the counts.`);
  }
  yield PAUSE;
  yield* clockAndFlashFaults(context);
}

/** Failures of the nodes and the bus that are over. */
export function* pastNodeFaults(context: Context): Items<Finding> {
  const { core, recorder, journal } = context;
  const nowMs = journal.uptimeMs;
  yield* restarts(context);
  if (!core || !recorder) return;
  const { faults, pastFaults, recoveredAtMs, noisy, noisyAtMs } = recorder.nodes;
  for (let node = 0; node < faults.length; node++) {
    const past = faults[node] ? 0 : pastFaults[node];
    if (!past) continue;
    const name = core.site.data.nodes[node];
    let found = finding(
      `node.${name}`,
      "It lost its link: the bus was cut or unplugged, or a node failed for a moment.",
      `${node === core.site.node ? "" : `${askNode(name)} `}${CHECK_BUS}`,
    );
    if (past & NodeFault.restarted) {
      // The node has said why itself.
      if (statusOf(context, node)?.restart) continue;
      found = finding(
        `node.${name}`,
        "It restarted: it hung, crashed or lost its supply.",
        `${askNode(name)} It knows which.`,
      );
    } else if (past & (NodeFault.twin | NodeFault.tooSlow)) {
      const text =
        past & NodeFault.twin ? "Two boards had its address." : "Its scans were too slow, so it failed safe.";
      found = finding(`node.${name}`, text, askNode(name));
    } else if (past & NodeFault.portFailed) {
      found = finding(
        `expander.${name}`,
        "An expander reset itself, or did not answer on I2C.",
        "Check its supply, reset pin and I2C wiring.",
      );
    } else if (past === NodeFault.relayDropped) {
      found = finding(`relay.${name}`, "Its heartbeat relay dropped.", "Check the relay and its proving contact.");
    }
    yield { ...found, agoMs: nowMs - recoveredAtMs[node] };
  }
  if (!noisy && noisyAtMs >= 0) yield { ...finding("bus", "It was noisy.", CHECK_BUS), agoMs: nowMs - noisyAtMs };
}
