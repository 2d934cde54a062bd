import type { Part } from "../netlist.js";
import { ampsOf, type Board, CLEARANCE, GAP, GUARD, netsByPad, sidesByNet, WIDTHS } from "./design.js";
import type { Exported } from "./pcb.js";

/** The project's settings and design rules. A net is in a class for its current, and in one for its side unless that is the 24 V. */
export function rulesOf(board: Board, parts: Part[], exported: Exported): { project: string; rules: string } {
  const sides = sidesByNet(board, parts);
  const nets = new Map([...netsByPad(parts)].map(([pad, net]) => [net, exported.nets.get(pad)]));
  const isolated = board.sides.slice(1).map(({ name }) => name);
  const sized = (width: number) => ({
    track_width: width,
    via_diameter: Math.max(0.6, width),
    via_drill: Math.max(0.3, width / 2),
  });
  const classes = [
    { name: "Default", clearance: CLEARANCE, wire_width: 6, bus_width: 12, ...sized(WIDTHS[1]), priority: 2 ** 31 - 1 },
    ...([3, 5] as const).map((amps, priority) => ({ name: `${amps}A`, ...sized(WIDTHS[amps]), priority })),
    ...["guarded", ...isolated].map((name, i) => ({ name, priority: 2 + i })),
  ];
  const patterns = [...nets].flatMap(([net, pattern]) =>
    [`${ampsOf(board, net)}A`, sides.get(net)?.name, board.guarded.test(net) && "guarded"]
      .filter((netclass) => classes.some(({ name }) => name === netclass))
      .map((netclass) => ({ netclass, pattern })),
  );
  const limits = {
    min_clearance: CLEARANCE,
    min_track_width: WIDTHS[1],
    min_copper_edge_clearance: 1.5,
    min_via_diameter: 0.6,
    min_through_hole_diameter: 0.3,
  };
  const project = {
    meta: { filename: `${board.name}.kicad_pro`, version: 3 },
    board: { design_settings: { meta: { version: 2 }, rules: limits } },
    net_settings: { meta: { version: 4 }, classes, netclass_patterns: patterns },
  };
  const rules = [
    "(version 1)",
    ...([3, 5] as const).map(
      (amps) =>
        `(rule "width for ${amps} A" (condition "A.hasNetclass('${amps}A')") (constraint track_width (min ${WIDTHS[amps]}mm)))`,
    ),
    `(rule "guard" (condition "A.hasNetclass('guarded')") (constraint clearance (min ${GUARD}mm)))`,
    ...isolated.map(
      (name) =>
        `(rule "gap around ${name}" (condition "A.hasNetclass('${name}') && !B.hasNetclass('${name}') && B.NetName != ''") (constraint clearance (min ${GAP}mm)))`,
    ),
  ];
  return { project: `${JSON.stringify(project).replaceAll("},{", "},\n{")}\n`, rules: `${rules.join("\n")}\n` };
}

/** A table that tells KiCad where the project's libraries are, so that it opens with no setting up. */
export const libraryTable = (kind: "fp" | "sym", paths: Record<string, string>): string =>
  `(${kind}_lib_table (version 7)\n${Object.entries(paths)
    .map(([name, uri]) => `(lib (name "${name}") (type "KiCad") (uri "${uri}") (options "") (descr ""))\n`)
    .join("")})\n`;
