import type { RuleId } from "../../site/rules.js";
import type { Verdict } from "../monitor/verdict.js";
import type { Line } from "./stagehand.js";

/** Lamps that nothing proves, with the safety rule that each breaks by sticking on. No firmware can put it out. */
const LAMPS: readonly (readonly [fault: RegExp, rule: RuleId])[] = [
  [/^fault (output\.driver\.\S+|demand)\.yellow stuck-on$/, "yellow-proved"],
  [/^fault output\.driver\.\S+\.white stuck-on$/, "white-proved"],
  [/^fault output\.light\.\S+\.green stuck-on$/, "green-proved"],
  [/^fault output\.indicator\.\S+\.gates-locked stuck-on$/, "gates-proved"],
];

/** The lamp that stood stuck on at every breach of this rule, if it is one that breaks it. */
export function stuckLamp({ rule, breaches }: Verdict, lines: readonly Line[]): string | undefined {
  const faults = lines.filter(({ text }) => LAMPS.some(([fault, breaks]) => breaks === rule && fault.test(text)));
  const causes = breaches.map(({ t }) =>
    faults.find((fault) => {
      const repair = `repair ${fault.text.split(" ")[1]}`;
      return fault.t <= t && !lines.some((line) => line.text === repair && line.t >= fault.t && line.t < t - 1000);
    }),
  );
  return causes.every(Boolean) ? causes[0]?.text.replace("fault ", "") : undefined;
}
