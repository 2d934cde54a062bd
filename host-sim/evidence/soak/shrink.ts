import { formatDuration } from "../../base/text/quantities.js";
import { parseScenario } from "../../sim/scenario/parse.js";
import { RULE_IDS } from "../../site/rules.js";
import type { Site } from "../../site/site.js";
import { preventable } from "../monitor/verdict.js";
import { type RunResult, runScenario } from "../run/run.js";
import type { Failure } from "./round.js";
import type { Line } from "./stagehand.js";

/** Shrinking stops after replaying this much, which takes about a minute. */
const BUDGET_MS = 60 * 3_600_000;

function scenarioText(siteName: string, { what, text, conditions }: Failure, lines: readonly Line[]): string {
  return [
    `# Found by wigwag soak. ${what}: ${text}.`,
    `site ${siteName}`,
    `seed ${conditions.seed}`,
    `start ${new Date(conditions.startMs).toISOString().slice(0, 16).replace("T", " ")} GMT`,
    ...(conditions.uptimeMs === undefined ? [] : [`uptime ${formatDuration(conditions.uptimeMs)}`]),
    ...(conditions.scanMs === undefined ? [] : [`scan ${conditions.scanMs}ms`]),
    "",
    ...lines.map((line) => `${formatDuration(line.t).padEnd(11)} ${line.text}`),
    "",
  ].join("\n");
}

/** Cuts a failed round down to a short scenario that fails in the same way. `siteName` is what its `site` line says. */
export async function shrink(site: Site, siteName: string, failure: Failure): Promise<string> {
  const isRule = (RULE_IDS as readonly string[]).includes(failure.what);
  let traffic = isRule ? failure.lines.filter(({ t }) => t <= failure.t) : failure.lines.slice(0, failure.trafficLines);
  let ending = isRule ? [{ t: failure.t + 1000, text: "end" }] : failure.lines.slice(failure.trafficLines);
  let spentMs = 0;
  // One lamp serves many alarms, so the console must go on naming the same ones.
  if (failure.what === "false-alarm")
    ending.push({ t: failure.t, text: "console control alarms" }, { t: failure.t + 2000, text: "end" });

  const replay = async (lines: Line[]): Promise<RunResult & { alarms: string }> => {
    const { scenario } = parseScenario(scenarioText(siteName, failure, lines), "soak", () => site);
    let alarms = "";
    const console = (_t: number, _node: string, line: string): void => {
      if (line.startsWith("Alarms:")) alarms = line;
    };
    const result = await runScenario(site, scenario, [{ console }]);
    spentMs += result.endMs;
    return { ...result, alarms };
  };
  const uncut = await replay([...traffic, ...ending]);

  const adopt = async (lines: Line[], last: Line[]): Promise<boolean> => {
    if (spentMs > BUDGET_MS) return false;
    const { verdicts, expectations, arrivals, alarms } = await replay([...lines, ...last]);
    if (alarms !== uncut.alarms) return false;
    const broken =
      failure.what === "arrival"
        ? arrivals.some(preventable)
        : verdicts.some(({ rule, status }) => rule === failure.what && status === "broken");
    if (isRule ? !broken : expectations.every(({ met }) => met)) return false;
    [traffic, ending] = [lines, last];
    return true;
  };
  /** Brings everything from line `from` on earlier, to a few seconds after the line before. */
  const closeGap = async (lines: Line[], from: number): Promise<boolean> => {
    const gapMs = (lines[from] ?? ending[0]).t - (lines[from - 1]?.t ?? 0);
    const savedMs = Math.floor(gapMs / 1000) * 1000 - 2000;
    const earlier = (line: Line): Line => ({ t: line.t - savedMs, text: line.text });
    return savedMs > 0 && adopt([...lines.slice(0, from), ...lines.slice(from).map(earlier)], ending.map(earlier));
  };

  // Most failures have a recent cause, and a later start makes every further try cheaper.
  for (let keep = 8; keep < traffic.length; keep *= 2) if (await closeGap(traffic.slice(-keep), 0)) break;
  for (let size = Math.ceil(traffic.length / 2); size >= 1; size = size === 1 ? 0 : Math.ceil(size / 2)) {
    for (let at = 0; at < traffic.length; ) {
      // Leaving out a repair would make a crossing that cannot reopen out of any fault at all.
      const kept = traffic.filter(
        ({ text }, index) => index < at || index >= at + size || (!isRule && text.startsWith("repair")),
      );
      if (kept.length === traffic.length || !(await adopt(kept, ending))) at += size;
    }
    await closeGap(traffic, 0);
  }
  const faulty = new Set(traffic.flatMap(({ text }) => /^fault (\S+)/.exec(text)?.[1] ?? []));
  const needless = ({ text }: Line): boolean => text.startsWith("repair") && !faulty.has(text.split(" ")[1]);
  traffic = traffic.filter((line) => !needless(line));
  for (let from = 1; from <= traffic.length; from++) await closeGap(traffic, from);
  return scenarioText(siteName, failure, [...traffic, ...ending]);
}
