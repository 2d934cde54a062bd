import { formatDuration } from "../base/text/quantities.js";
import { CATALOGUE } from "../evidence/monitor/catalogue.js";
import {
  driverLamps,
  hasBarriers,
  hasDetectors,
  hasElectricLocks,
  hasRoadSignals,
  hasSignals,
  hasStopLights,
  keyedPoints,
  lineNames,
  protectedMoves,
  type Site,
  strikesIn,
} from "../site/site.js";
import { citation, formatRange } from "../view/output/verdicts.js";
import type { Evidence } from "./gather.js";
import { link, table, tag } from "./page.js";

type Condition = string | false | undefined;

/** Each thing that the controller does, with all that it needs first. */
function controlTable(site: Site): string[][] {
  const { equipment, settings } = site;
  const time = (
    name:
      | "amber"
      | "redBeforeDescent"
      | "approachLock"
      | "raiseWait"
      | "sectionClear"
      | "scan"
      | "timeOut"
      | "whiteOut",
  ): string =>
    formatDuration(settings[name])
      .replace(/(\d)(h|ms|m|s)/g, spelt)
      .trim();
  const [trains, keyed, signals] = [strikesIn(site), keyedPoints(site).length > 0, hasSignals(site)];
  const has = (list: "buttons" | "switches", name: string): boolean => (equipment[list] as string[]).includes(name);
  const [sound, agreed] = ["every node sound", equipment.secondChannel && "the checker's contact closed"];
  const closed = hasBarriers(site) ? "every barrier proved down" : "every gate proved set and locked for the train";
  const unlocked: Condition[] = [
    signals && `every signal at Danger, and its train proved past or ${time("approachLock")} gone by`,
    signals && "no train between a signal and the far side of the road",
    keyed && `the white light out, and its train proved past or ${time("raiseWait")} gone by`,
    trains && "no train due, awaited or on the crossing",
    !equipment.treadlesAlone && `the crossing section clear for ${time("sectionClear")}`,
    site.order.anotherTrain && "no train in an outer section",
    site.order.summit && "any climbing train clear of the summit",
    sound,
    agreed,
  ];
  const rows: [what: string, when: boolean, conditions: Condition[]][] = [
    [
      "Start the warning",
      hasRoadSignals(site),
      [
        trains ? "a train strikes in, or 'lower' is pressed under local control" : "'lower' is pressed",
        has("switches", "auto-lower") && "or a train approaches a set route, with automatic lowering on",
      ],
    ],
    [
      "Show the green",
      hasStopLights(site),
      [
        "no train due or awaited",
        "every treadle, and every section from the strike-in onwards, clear",
        site.order.anotherTrain && "to come back, no train in an outer section",
        "local control off",
        sound,
        agreed,
      ],
    ],
    ["Show the red", hasStopLights(site), ["anything that bars the green", "or a failed node"]],
    ["Put both lights out", hasStopLights(site), [`no green, and no detector changing, for ${time("timeOut")}`, sound]],
    ["Show the reds", hasRoadSignals(site), [`${time("amber")} of amber`, "or at once, if a node fails"]],
    [
      "Lower the barriers",
      hasBarriers(site),
      [
        `${time("redBeforeDescent")} of reds and sounders`,
        equipment.barriers.length === 4 && "for the right-hand pair, the left-hand pair down",
        hasDetectors(site) && "for the right-hand pair, every obstacle detector believed and clear, or local control",
      ],
    ],
    [
      "Raise the right-hand pair alone",
      hasDetectors(site),
      [
        `the scan obstructed for ${time("scan")} with every barrier down`,
        "fewer than two tries in this closure",
        ...unlocked,
      ],
    ],
    ...lineNames(site).flatMap((line): (typeof rows)[number][] => [
      [
        `Release the ${line} signal`,
        signals,
        [
          "its route set",
          closed,
          has("buttons", "clear") && "'crossing clear' pressed since",
          hasDetectors(site) && `every obstacle detector believed, and clear for ${time("scan")} since`,
          "its overrun and crossing sections clear",
          has("switches", "local") && "local control off",
          has("switches", "remote-danger") && "remote Danger off",
          sound,
          agreed,
        ],
      ],
      [
        `Show the ${line} white light`,
        driverLamps(site).includes("white"),
        [
          keyed
            ? `${closed}, and 'crossing clear' pressed at that end`
            : `its train struck in within ${time("timeOut")}${hasBarriers(site) ? ", and the barriers off the top" : ""}`,
          "a red proved in every road signal",
          (!keyed || settings.whiteNeedsMains) && "the mains on",
          sound,
          agreed,
        ],
      ],
    ]),
    [hasBarriers(site) ? "Raise the barriers" : "End the warning", hasRoadSignals(site), unlocked],
    ["Free the gates' electric locks", hasElectricLocks(site), unlocked],
    ["Show 'gates locked'", equipment.gates.length > 0 && !hasBarriers(site), [closed, sound, agreed]],
  ];
  return rows.flatMap(([what, when, conditions]) => (when ? [[what, conditions.filter(Boolean).join("\n")]] : []));
}

/** On a page with distances, "3m" would read as metres. */
const spelt = (_: string, digit: string, unit: string): string => `${digit} ${unit === "m" ? "min" : unit} `;

const seconds = (ms: number): string => `${(Math.floor(ms / 100) / 10).toFixed(1)} s`;

function warningParts(site: Site, { trains }: Evidence): string[] {
  if (trains.length === 0)
    return [tag("p", "Trains wait for their authority here, so the warning does not depend on their speed.")];
  const least = site.order.warning;
  const rows = trains.map(({ line, mph, arrival }) => [
    line,
    `${mph} mph`,
    arrival ? seconds(arrival.warningMs) : "none",
    arrival?.verdict ?? "it never arrived",
  ]);
  return [
    tag(
      "p",
      `Each is one simulated train, timed from the start of the warning to the road.${least ? ` ¶${least.paragraph} wants at least ${seconds(least.min)}.` : ""}`,
    ),
    table(["Approach", "Speed", "Warning", "Verdict"], rows, (row) => (row[3] === "warned" ? "" : "bad")),
  ];
}

export function controlParts(site: Site, evidence: Evidence): string[] {
  const controls = controlTable(site);
  const timed = evidence.firstTrain.verdicts.filter(({ measured }) => measured);
  return [
    tag("h2", "Control table"),
    controls.length > 0
      ? table(["To", "It needs"], controls)
      : tag("p", "The controller works nothing here. It only records."),
    tag("h2", "Moves"),
    table(
      ["Move", "Protected", "How"],
      protectedMoves(site).map((it) => [it.move, it.protected ? "yes" : "NO", it.how]),
      (row) => (row[1] === "NO" ? "doubt" : ""),
    ),
    tag("h2", "Warning times"),
    ...warningParts(site, evidence),
    tag("h2", "Timing of one train"),
    link("one-train.html", "The timing diagram"),
    table(
      ["Rule", "Paragraph", "Measured", "Allowed"],
      timed.map((it) => [
        CATALOGUE[it.rule].title,
        citation(it),
        formatRange(it.measured, it.unit),
        formatRange(it.allowed, it.unit),
      ]),
    ),
  ];
}
