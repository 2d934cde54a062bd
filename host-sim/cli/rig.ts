import { VERSION } from "../base/files/package.js";
import { type RunResult, runScenario } from "../evidence/run/run.js";
import { withPort } from "../field/ports/open-port.js";
import { PortError } from "../field/ports/port.js";
import { onInterrupt } from "../field/ports/terminal.js";
import { rigEngine } from "../field/rig/engine.js";
import { Lead } from "../field/rig/lead.js";
import { checkForRig } from "../sim/rig/remote-node.js";
import type { Engine } from "../sim/scenario/engine.js";
import { loadScenario } from "../sim/scenario/library.js";
import { loadSite } from "../site/library.js";
import { Timeline } from "../view/output/timeline.js";
import { scenariosPassed } from "../view/output/verdicts.js";
import { type Command, examples, portOption } from "./command.js";
import { colour, print, printJson, printOutcome, printTimelineLine } from "./print.js";
import { FORCE_HELP, printFigures } from "./rig-figures.js";

const RECORD_FORMAT = 1;

interface RigOptions {
  readonly port: string;
  readonly site?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

async function playOne({ site, scenario }: ReturnType<typeof loadScenario>, engine: Engine): Promise<RunResult> {
  const timeline = new Timeline(printTimelineLine);
  print(
    `${scenario.file} at ${site.title}, against ${site.order.title}, with the control node on the board`,
    colour.bold,
  );
  print("The crossing is switched on first, and opens the road. The scenario then takes its real time.\n");
  const result = await runScenario(site, scenario, [timeline], engine);
  timeline.finish(result.endMs);
  printOutcome(result, result.expectations.filter(({ met }) => met).length, result.expectations.length, site);
  return result;
}

async function rig(files: readonly string[], options: RigOptions): Promise<void> {
  const override = options.site === undefined ? undefined : loadSite(options.site);
  const loaded = files.map((file) => loadScenario(file, override));
  for (const { scenario } of loaded) checkForRig(scenario);
  const runs: RunResult[] = [];
  const lead = await withPort(options.port, async (port) => {
    const opened = await Lead.open(port, options.force === true);
    let stopped = false;
    const release = onInterrupt(() => {
      stopped = true;
    });
    const engine = rigEngine(opened, () => stopped);
    try {
      for (const one of loaded) {
        if (runs.length > 0 && !options.json) print();
        runs.push(await (options.json ? runScenario(one.site, one.scenario, [], engine) : playOne(one, engine)));
      }
    } catch (error) {
      if (error instanceof PortError)
        throw new PortError(`${error.message} ${loaded[runs.length].scenario.file} was not judged.`);
      await opened.leave();
      throw error;
    } finally {
      release();
    }
    await opened.leave();
    return opened;
  });
  const [ok, report] = [runs.every((run) => run.ok), lead.figures.report()];
  if (options.json) {
    printJson({ format: RECORD_FORMAT, ok, wigwag: VERSION, firmware: lead.firmware, ...report, runs });
  } else {
    if (runs.length > 1) print(`\n${scenariosPassed(runs)}`);
    printFigures(report);
  }
  if (!ok) process.exitCode = 1;
}

export default (command: Command) =>
  examples(command, ["rig egham/one-train --port /dev/ttyUSB0", "rig footpath/one-train --port /dev/ttyUSB0 --json"])
    .addOption(portOption())
    .option("--site <name|file>", "use this site in place of the one that the scenario names")
    .option("--force", FORCE_HELP)
    .option("--json", "print the results and the board's figures as JSON")
    .action(rig);
