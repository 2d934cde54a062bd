import type { TraceEvent, TraceListener, Value } from "../../sim/words/trace.js";
import { type Site, sectionNames, treadleNames } from "../../site/site.js";

/** Shows a section or a treadle whose wire has broken as occupied or worked, since that is what it reads, just as if its detector had stuck. */
export function asRead(site: Site, see: TraceListener): TraceListener {
  const sections = new Map<string, { point: string; detected: Value; broken: boolean; shown: Value }>();
  for (const point of [
    ...sectionNames(site).map((name) => `track.${name}`),
    ...treadleNames(site).map((name) => `treadle.${name}`),
  ]) {
    const section = { point, detected: "", broken: false, shown: "" };
    sections.set(point, section).set(`fault.input.${point}`, section);
  }
  return (event: TraceEvent) => {
    const section = sections.get(event.point);
    if (event.point !== section?.point) see(event);
    if (!section) return;
    if (event.point === section.point) section.detected = event.value;
    else section.broken = String(event.value).includes("stuck-off");
    const active = section.point.startsWith("track.") ? "occupied" : "worked";
    const value = section.broken ? active : section.detected;
    if (value !== section.shown) see({ t: event.t, point: section.point, value });
    section.shown = value;
  };
}
