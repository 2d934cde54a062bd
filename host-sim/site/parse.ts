import { z } from "zod";
import { InputError } from "../base/text/input-error.js";
import { checkBoards, chooseProfiles, type FindProfile } from "./boards/choose.js";
import { checkBudget } from "./budget.js";
import { checkSite } from "./checks.js";
import { longestPaceMs, USUAL_PACE_MS } from "./detection.js";
import { readDocument } from "./document.js";
import { assignPins } from "./pins.js";
import { type Problem, type SiteFile, siteSchema } from "./schema.js";
import { CHECKER } from "./second-channel.js";
import type { Site } from "./site.js";
import { nightSlips } from "./slips.js";

/** The JSON Schema of a site file, as it is written. */
export function siteJsonSchema(): z.core.JSONSchema.JSONSchema {
  return z.toJSONSchema(siteSchema, { io: "input", target: "draft-7" });
}

/** Fills in the settings whose defaults come from the Order, and the ends that have no stop boards. */
function withDefaults(file: SiteFile): Site {
  const { order, settings, world } = file;
  const red = order.redBeforeDescent;
  return {
    ...file,
    nodes: file.equipment.secondChannel ? { ...file.nodes, [CHECKER]: file.nodes[CHECKER] ?? [CHECKER] } : file.nodes,
    settings: {
      ...settings,
      amber: settings.amber ?? order.amber?.about ?? 3000,
      redBeforeDescent: settings.redBeforeDescent ?? (red ? Math.round((red.min + red.max) / 2) : 5000),
      redsOutAngle: settings.redsOutAngle ?? (order.redsOut?.when === "before-45" ? 30 : 45),
      pace: settings.pace ?? Math.min(USUAL_PACE_MS, longestPaceMs(file)),
      night: settings.night ?? (order.night && { from: order.night.from, to: order.night.to }),
    },
    world: { ...world, boards: { ...Object.fromEntries(file.ends.map((end) => [end, []])), ...world.boards } },
    wires: [],
  };
}

const noProfiles: FindProfile = () => {
  throw new InputError("no board but the reference one can be used here.");
};

/** Reads and checks a site file. Throws an `InputError` with the line, cause and fix of each mistake. */
export function parseSite(text: string, file: string, findProfile = noProfiles): Site {
  const { value, refuse, query } = readDocument(text, file, siteSchema, "a site file", (rest, spoiled) =>
    checkSite(withDefaults(rest), spoiled),
  );
  const plain = withDefaults(value);
  query(nightSlips(value));
  refuse(checkSite(plain));
  const problems: Problem[] = [];
  const site = { ...plain, ...chooseProfiles(plain, (name) => findProfile(name, file), problems) };
  refuse(problems);
  refuse(checkBoards(site));
  const wires = assignPins(site, problems);
  refuse(problems);
  refuse(checkBudget({ ...site, wires }));
  return { ...site, wires };
}
