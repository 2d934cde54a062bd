import { InputError, quoted } from "../../base/text/input-error.js";
import { notOneOf } from "../../base/text/words.js";
import { parseScenario } from "../../sim/scenario/parse.js";
import type { Scenario } from "../../sim/words/actions.js";
import type { FindProfile } from "../../site/boards/choose.js";
import { parseProfile } from "../../site/boards/parse.js";
import { parseSite } from "../../site/parse.js";
import type { Site } from "../../site/site.js";

export interface TextFile {
  readonly file: string;
  readonly text: string;
}

/** What the page opens first: a shipped site or example by its name, or the user's files. */
export interface Start {
  readonly shipped?: string;
  readonly files?: readonly TextFile[];
  /** The control node is to run on the board that the server has a lead to. */
  readonly rig?: boolean;
}

/** A site, and perhaps a scenario to play at it. */
export interface Choice {
  /** What a scenario's `site` line must say to find this site. */
  readonly siteName: string;
  readonly site: Site;
  readonly scenario?: Scenario;
}

/** Any other file that the user opens is taken for a site's. */
export const isScenarioFile = (path: string): boolean => /\.(scenario|txt)$/i.test(path);
const isProfile = ({ file, text }: TextFile): boolean => !isScenarioFile(file) && /^terminals\s*:/im.test(text);
const isSiteFile = (given: TextFile): boolean => !isScenarioFile(given.file) && !isProfile(given);
const stem = (path: string): string => path.replace(/^.*[/\\]|\.ya?ml$/gi, "");

/** The sites and scenarios that the page can show: those that ship with wigwag, and those that the user has opened. */
export class Shelf {
  readonly sites = new Map<string, Site>();
  readonly scenarios = new Map<string, string>();
  private readonly profiles: TextFile[];

  /** `shipped` holds the files under sites/, each named from there, and those under boards/. */
  constructor(shipped: readonly TextFile[]) {
    this.profiles = shipped.filter(isProfile);
    for (const { file, text } of shipped.filter((given) => !isProfile(given))) {
      if (file.endsWith(".scenario")) this.scenarios.set(file.slice(0, -".scenario".length), text);
      else if (file.includes("/")) this.sites.set(`sites/${file}`, parseSite(text, file, this.findProfile));
      else this.sites.set(stem(file), parseSite(text, file, this.findProfile));
    }
  }

  /** A site or a scenario, by name. A scenario that names no site is played at `current`. */
  choose(name: string, current?: string): Choice {
    const site = this.sites.get(name);
    if (site) return { siteName: name, site };
    const text = this.scenarios.get(name);
    if (text !== undefined) return this.read({ file: name, text }, current);
    throw new InputError(notOneOf(name, "a site or a scenario", [...this.sites.keys(), ...this.scenarios.keys()]));
  }

  /** Takes in the user's files, sites first, and gives the last to show. */
  open(files: readonly TextFile[], current?: string): Choice {
    let last = current ?? "";
    this.profiles.push(...files.filter(isProfile));
    for (const { file, text } of files.filter(isSiteFile)) {
      const site = parseSite(text, file, this.findProfile);
      // A file with no ending must not take the place of a shipped site.
      last = /[./\\]/.test(file) ? file : `./${file}`;
      this.sites.delete(last);
      this.sites.set(last, site);
    }
    const siteName = last;
    for (const scenario of files.filter(({ file }) => isScenarioFile(file))) {
      this.read(scenario, siteName);
      this.scenarios.set(scenario.file, scenario.text);
      last = scenario.file;
    }
    return this.choose(last, siteName);
  }

  private readonly findProfile: FindProfile = (name) => {
    const found = this.profiles.findLast(({ file }) => stem(file).toLowerCase() === stem(name).toLowerCase());
    if (!found) throw new InputError(`the board's profile ${quoted(name)} is not open. Open it with the site file.`);
    return parseProfile(found.text, found.file);
  };

  private read({ file, text }: TextFile, current: string | undefined): Choice {
    let siteName = "";
    const parsed = parseScenario(text, file, (named) => {
      siteName = this.findSite(named ?? current);
      return this.sites.get(siteName) as Site;
    });
    return { siteName, ...parsed };
  }

  /** A browser knows no folders, so a site file is matched by its name alone, the latest opened first. */
  private findSite(name: string | undefined): string {
    if (!name) throw new InputError("no site is named. Add a line such as: site egham");
    const names = [...this.sites.keys()];
    const files = names.filter((other) => /[./\\]/.test(other));
    const found =
      [name, name.toLowerCase()].find((other) => this.sites.has(other)) ??
      files.findLast((other) => stem(other) === stem(name));
    if (found) return found;
    if (/[./\\]/.test(name))
      throw new InputError(`the site file ${quoted(name)} is not open. Open both files together.`);
    throw new InputError(notOneOf(name, "a site, or a site file that is open", names));
  }
}
