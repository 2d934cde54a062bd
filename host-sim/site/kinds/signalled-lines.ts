import type { Report, SiteFile } from "../schema.js";
import { type Railway, under } from "./kind.js";
import { signalledMoves } from "./moves.js";

const oneTrack = ({ equipment }: SiteFile): boolean => equipment.tracks === 1 && equipment.lines.length === 2;

/** On one track the two lines share the crossing section, and the overrun section of each is the exit of the other. */
function sectionsOf(site: SiteFile, line: string, index: number): string[] {
  if (!oneTrack(site)) return under(line, ["approach", "overrun", "crossing", "exit"]);
  const shared = site.order.summit ? ["crossing", "summit"] : ["crossing"];
  return [...under(line, ["approach", "overrun"]), ...(index === 0 ? shared : [])];
}

/** Lines that each have a protecting signal. */
export const signalledLines: Railway = {
  layout: "signals",
  lines: ({ equipment }) => equipment.lines,
  sections: (site) => site.equipment.lines.flatMap((line, index) => sectionsOf(site, line, index)),
  moves: (site) => signalledMoves(site, oneTrack(site)),
  equipment: (site) =>
    site.equipment.lines.map((id, unit) => ({
      name: `line.${id}`,
      unit,
      points: [
        `route.${id}.set`,
        ...under(`signal.${id}`, ["at-danger", "release"]),
        ...under("track", sectionsOf(site, id, unit)),
      ],
    })),
};

export function checkLines(site: SiteFile, report: Report): void {
  const { lines, tracks = lines.length } = site.equipment;
  if (lines.length === 0) report(["equipment", "lines"], "there is no line. List one to four.");
  else if (tracks !== lines.length && !oneTrack(site)) {
    const cause = "each line is a track of its own, unless two are the two ways over one track.";
    report(["equipment", "tracks"], `${cause} Remove tracks, or list two lines with tracks: 1.`);
  }
  const nodes = Object.values(site.nodes).filter((pieces) => lines.some((id) => pieces.includes(`line.${id}`)));
  if (oneTrack(site) && nodes.length > 1) {
    report(
      ["nodes"],
      "the two ways over one track share their sections, so must be read together. Put both on one node.",
    );
  }
}
