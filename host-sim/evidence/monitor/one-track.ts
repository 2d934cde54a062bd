import type { TraceListener, Value } from "../../sim/words/trace.js";
import type { Site } from "../../site/site.js";

/**
 * Shows one track with a signal each way as the two lines that the rules know. The world says which way each section's
 * train was truly heading as it came in. A section that reads occupied with no train is shown to both lines.
 */
export function oneTrack(site: Site, see: TraceListener): TraceListener {
  const [one, two] = site.equipment.lines;
  const known = new Map<string, Value>();
  /** A section that sticks or flickers behind a train stays that train's. */
  const owners = new Map<string, Value>();
  const count = (point: string): number => Number(known.get(point) ?? 0);
  return (event) => {
    const { t, point, value } = event;
    const show = (name: string, next: Value): void => {
      if (known.get(`as ${name}`) !== next) see({ t, point: name, value: next });
      known.set(`as ${name}`, next);
    };
    const [, group, name] =
      /^(inside|count)\.([^.]+)(\.entered|\.cleared)?$/.exec(point) ??
      /^(track|heading)\.(crossing|.*overrun)$/.exec(point) ??
      [];
    if (!group) return see(event);
    const more = Number(value) - count(point);
    known.set(point, value);
    if (group === "inside") {
      const counter = `count.${name}.${more > 0 ? "entered" : "cleared"}`;
      show(counter, count(`as ${counter}`) + Math.abs(more));
    }
    if (group === "inside" || group === "count") return;
    const reads = (section: string): boolean => known.get(`track.${section}`) === "occupied";
    const heading = known.get(`heading.${name}`) ?? "none";
    const afresh = value === "occupied" && t - count(`cleared ${name}`) > site.settings.sectionClear;
    if (value === "clear" && t > 0) known.set(`cleared ${name}`, t);
    if (heading !== "none" || afresh) owners.set(name, heading);
    for (const [way, other] of [
      [one, two],
      [two, one],
    ]) {
      const views = {
        overrun: reads(`${way}.overrun`) && owners.get(`${way}.overrun`) !== other,
        crossing: reads("crossing") && owners.get("crossing") !== other,
        exit: reads(`${other}.overrun`) && owners.get(`${other}.overrun`) === way,
      };
      for (const [view, occupied] of Object.entries(views))
        show(`track.${way}.${view}`, occupied ? "occupied" : "clear");
    }
  };
}
