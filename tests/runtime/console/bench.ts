import { readFileSync } from "node:fs";
import { PACKAGE_ROOT } from "../../../host-sim/base/files/package.js";
import { parseScenario } from "../../../host-sim/sim/scenario/parse.js";
import { DEFAULT_CONDITIONS } from "../../../host-sim/sim/words/actions.js";
import { SimulatedBoard } from "../../../host-sim/sim/world/simulated-board.js";
import { commission, World } from "../../../host-sim/sim/world/world.js";
import { siteData } from "../../../host-sim/site/site-data.js";
import { namesOf } from "../../../runtime/journal/names.js";
import { toEntry } from "../../../runtime/journal/record.js";
import { boot } from "../../../runtime/node.js";
import { siteNamed } from "../../support.js";
import { readJournal } from "../journal/records.js";

const PROMPT = /\n[a-z0-9.-]+> $/;

/** A simulated crossing with a terminal on every node. */
export class Bench {
  site;
  world;
  trace = [];
  /** By node: the firmware now running, how often it has started, and all that it has printed since `type`. */
  nodes = {};
  boots = {};
  screens = {};

  /** `prepare` is given each chip before it is switched on, once it has been commissioned unless `blank` lists it. */
  constructor(site, { blank = [], prepare = undefined, ...conditions } = {}) {
    this.site = typeof site === "string" ? siteNamed(site) : site;
    const firmware = (chip) => {
      this.boots[chip.name]++;
      this.nodes[chip.name] = boot(new SimulatedBoard(chip));
    };
    const fit = (chip, node) => {
      this.boots[chip.name] = 0;
      this.screens[chip.name] = "";
      chip.console.listeners.add((bytes) => {
        this.screens[chip.name] += Buffer.from(bytes).toString("latin1");
      });
      if (!blank.includes(chip.name)) commission(chip, this.site, node);
      prepare?.(chip, node);
    };
    this.world = new World(this.site, { ...DEFAULT_CONDITIONS, ...conditions }, { firmware, prepare: fit });
    this.world.startTrace((event) => this.trace.push(event));
  }

  wait(ms) {
    this.world.runUntil(this.world.now + ms);
    return this;
  }

  later(ms, act) {
    this.world.stage.agenda.after(ms, act);
  }

  /** Does scenario lines, timed from now and parted by semicolons. Expectations are left out. */
  play(text) {
    const from = this.world.now;
    const { scenario } = parseScenario(text.replaceAll(";", "\n"), "test.scenario", () => this.site);
    for (const { t, action } of scenario.steps) {
      this.world.runUntil(from + t);
      if (action.do !== "expect") this.world.act(action);
    }
    this.world.runUntil(from + scenario.endMs);
    return this;
  }

  /** The site's usual working, for one train. */
  oneTrain() {
    return this.play(
      readFileSync(`${PACKAGE_ROOT}/sites/${this.site.name}/one-train.scenario`, "utf8").replace(/#.*/g, ""),
    );
  }

  send(bytes, node = "control") {
    this.world.chip(node).console.type(typeof bytes === "string" ? Buffer.from(bytes, "latin1") : bytes);
    return this;
  }

  /** Types keys, and gives all that is printed up to the next prompt. */
  type(keys, node = "control") {
    if (!PROMPT.test(this.screens[node])) this.send("\x03", node).wait(60);
    this.screens[node] = "";
    this.send(keys, node);
    for (let scans = 0; scans < 3000 && !PROMPT.test(this.screens[node]); scans++) this.wait(20);
    return this.screens[node];
  }

  /** A command's JSON reply. */
  ask(command, node = "control") {
    const screen = this.type(`${command} json\r`, node);
    const reply = screen.split("\r\n").find((line) => line.startsWith("{"));
    if (!reply) throw new Error(`${node} gave no reply to ${command}: ${screen}`);
    return JSON.parse(reply);
  }

  /** What is in a node's journal flash, read without the console. */
  entries(node = "control") {
    const names = namesOf(siteData(this.site));
    return [...readJournal(this.world.chip(node).journalFlash)].map((record) => toEntry(record, names));
  }

  changes(pattern, from = 0) {
    return this.trace.filter(({ t, point }) => t > from && pattern.test(point));
  }
}
