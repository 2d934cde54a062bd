import { readFileSync } from "node:fs";
import { parse, stringify } from "yaml";

/**
 * The text of a site file: Egham grown to eight nodes, four lines and twelve road signals.
 * @param {number} onControl How many of the barriers and road signals are wired to the control node. It then has no room for echoes.
 */
export function largeSite(onControl) {
  const file = parse(readFileSync(new URL("../sites/egham.yaml", import.meta.url), "utf8"));
  const { lines, barriers, roadSignals } = file.equipment;
  file.equipment.echoes = onControl === 0;
  lines.push("up-relief", "down-relief");
  while (roadSignals.length < 12)
    roadSignals.push(`${roadSignals.length % 2 ? "north" : "south"}-${roadSignals.length}`);
  const pieces = [...barriers.map((id) => `barrier.${id}`), ...roadSignals.map((id) => `road.${id}`)];
  const control = [...file.nodes.control, "line.up-relief", "line.down-relief", ...pieces.splice(0, onControl)];
  const far = [...pieces, "sounder.north", "sounder.south"];
  // The checker is the eighth.
  const others = Array.from({ length: 6 }, (_, node) => [`n${node}`, far.filter((_, index) => index % 6 === node)]);
  return stringify({ ...file, name: "large", nodes: { control, ...Object.fromEntries(others) } });
}
