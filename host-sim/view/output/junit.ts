import { formatElapsed } from "../../base/text/quantities.js";
import type { Arrival, Verdict } from "../../evidence/monitor/verdict.js";
import type { RunResult } from "../../evidence/run/run.js";
import type { ExpectationResult } from "../../sim/scenario/player.js";
import { element, escaped } from "./markup.js";
import { citation, describeArrival, describeBreaches, notWarned, statusWords } from "./verdicts.js";

interface Case {
  readonly name: string;
  readonly outcome?: "failure" | "skipped";
  readonly message?: string;
}

function ruleCase(verdict: Verdict): Case {
  const name = `${verdict.rule} (${citation(verdict)}): ${verdict.title}`;
  if (verdict.status === "held") return { name };
  // A rule that was excused or never put to the test has not passed.
  const message = [statusWords(verdict.status), ...describeBreaches(verdict)].join("\n");
  return { name, outcome: verdict.status === "broken" ? "failure" : "skipped", message };
}

function arrivalCase(arrival: Arrival): Case {
  const name = `arrival of the ${arrival.line} train at ${formatElapsed(arrival.t)}`;
  return { name, outcome: arrival.verdict === "unwarned" ? "failure" : "skipped", message: describeArrival(arrival) };
}

function expectationCase({ t, line, text, met, found }: ExpectationResult): Case {
  const name = `line ${line}: ${text}`;
  return met ? { name } : { name, outcome: "failure", message: `at ${formatElapsed(t)}: found ${found}` };
}

function counts(cases: readonly Case[]): Record<string, number> {
  const count = (outcome: string): number => cases.filter((one) => one.outcome === outcome).length;
  return { tests: cases.length, failures: count("failure"), errors: 0, skipped: count("skipped") };
}

/** JUnit XML: a suite for each scenario, and a case for each of its expectations and rules. */
export function junitReport(results: readonly RunResult[]): string {
  const cases = results.map((run) => [
    ...run.expectations.map(expectationCase),
    ...run.verdicts.map(ruleCase),
    ...notWarned(run.arrivals).map(arrivalCase),
  ]);
  const suites = results.map(({ scenario, site }, index) => {
    const lines = cases[index].map(({ name, outcome, message = "" }) => {
      const detail = outcome && element(outcome, { message: message.replaceAll("\n", "; ") }, escaped(message));
      return `    ${element("testcase", { classname: `${site}.${scenario}`, name, time: 0 }, detail)}\n`;
    });
    return `  ${element("testsuite", { name: scenario, ...counts(cases[index]), time: 0 }, `\n${lines.join("")}  `)}\n`;
  });
  const all = element("testsuites", { name: "wigwag", ...counts(cases.flat()) }, `\n${suites.join("")}`);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${all}\n`;
}
