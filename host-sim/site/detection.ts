import { formatDuration } from "../base/text/quantities.js";
import { approachPlans } from "./kinds/approaches.js";
import type { Report, Site, SiteFile } from "./schema.js";
import { hasSignals, strikesIn } from "./site.js";

/** 125 mph, in metres a millisecond. */
const FASTEST = 0.05588;
export const USUAL_PACE_MS = 1500;

/** The section before the crossing section, as the site file's `world` names it. */
const sectionBefore = (site: SiteFile): "overrun" | "approach" => (hasSignals(site) ? "overrun" : "approach");

const shortestBefore = (site: SiteFile): number =>
  strikesIn(site) ? Math.min(...approachPlans(site).map(({ length }) => length)) : site.world[sectionBefore(site)];

/** Half the time that the fastest train spends in that section, so that every real train can prove its passage. */
export function longestPaceMs(site: SiteFile): number {
  return Math.floor(shortestBefore(site) / FASTEST / 20) * 10;
}

/** The figures for train detection and the picture, against the site's own distances and equipment. */
export function checkDetection(site: Site, report: Report): void {
  const { settings, equipment, world } = site;
  const before = sectionBefore(site);
  if (settings.pace > longestPaceMs(site)) {
    const cause = `world.${before} is only ${shortestBefore(site)}m, so a fast train might not prove its passage`;
    const fix = `Use at most ${formatDuration(longestPaceMs(site))}.`;
    report(["settings", "pace"], `pace is ${formatDuration(settings.pace)}, but ${cause}. ${fix}`);
  }
  if (settings.sectionClear >= settings.approachLock) {
    report(["settings", "sectionClear"], "sectionClear must be shorter than approachLock. Shorten it.");
  }
  if (equipment.buttons.includes("picture") && !equipment.cctv) {
    report(["equipment", "buttons"], "the picture button has no picture to call. Remove it, or set cctv: true.");
  }
  if (settings.pictureLead > 0 && !(equipment.cctv && equipment.switches.includes("auto-lower"))) {
    report(["settings", "pictureLead"], "pictureLead needs CCTV and an auto-lower switch. Remove it.");
  } else if (settings.pictureLead > world.approach / FASTEST) {
    const cause = `world.approach is only ${world.approach}m, so a fast train would reach its signal before the amber`;
    report(
      ["settings", "pictureLead"],
      `pictureLead is ${formatDuration(settings.pictureLead)}, but ${cause}. Shorten it.`,
    );
  }
}
