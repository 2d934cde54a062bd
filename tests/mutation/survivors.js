import { readFileSync } from "node:fs";

const PAGE = "tests/mutation/survivors.md";

/** A mutant as the page lists it: its file, then its lines before and after, which outlast any line number. */
function entryOf(file, source, { location: { start, end }, replacement }) {
  const lines = source.split("\n").slice(start.line - 1, end.line);
  const mutated = lines[0].slice(0, start.column - 1) + replacement + lines.at(-1).slice(end.column - 1);
  const oneLine = (text) => text.replace(/\s+/g, " ").trim();
  return `@@ ${file}\n- ${oneLine(lines.join(" "))}\n+ ${oneLine(mutated)}`;
}

/** What is untrue in the page, for those files of the sequencer that a Stryker report covers. */
export function untruths(report, page) {
  // An entry counts only if a paragraph follows it, which is its reason.
  const listed = [...page.matchAll(/^```diff\n(@@ (.+)\n- .+\n\+ .+)\n```\n\n[^\s#`]/gm)]
    .filter(([, , file]) => file in report.files)
    .map(([, entry]) => entry);
  const unlisted = [];
  for (const [file, { source, mutants }] of Object.entries(report.files)) {
    if (!file.startsWith("sequencer/")) continue;
    for (const mutant of mutants.filter(({ status }) => status !== "Killed" && status !== "Timeout")) {
      const entry = entryOf(file, source, mutant);
      if (listed.includes(entry)) listed.splice(listed.indexOf(entry), 1);
      else unlisted.push(entry);
    }
  }
  return [
    ...unlisted.map(
      (entry) => `This mutant survives. Kill it with a test, or say in ${PAGE} why it is harmless:\n${entry}`,
    ),
    ...listed.map((entry) => `This mutant no longer survives. Remove it from ${PAGE}:\n${entry}`),
  ];
}

/** Fails a Stryker run unless the page lists exactly the sequencer's survivors. */
class SurvivorsReporter {
  onMutationTestReportReady(report) {
    let problems;
    try {
      problems = untruths(report, readFileSync(PAGE, "utf8"));
    } catch (error) {
      // Stryker would only log this, and pass.
      problems = [error.message];
    }
    for (const problem of problems) console.error(`${problem}\n`);
    if (problems.length > 0) process.exitCode = 1;
  }
}

export const strykerPlugins = [{ kind: "Reporter", name: "survivors", injectableClass: SurvivorsReporter }];
