import type { TraceEvent, TraceListener, Value } from "../../sim/words/trace.js";

/** Shows a section whose wire has broken as occupied, since that is what it reads, just as if its detector had stuck. */
export function asRead(names: readonly string[], see: TraceListener): TraceListener {
  const sections = new Map<string, { point: string; detected: Value; broken: boolean; shown: Value }>();
  for (const point of names.map((name) => `track.${name}`)) {
    const section = { point, detected: "", broken: false, shown: "" };
    sections.set(point, section).set(`fault.input.${point}`, section);
  }
  return (event: TraceEvent) => {
    const section = sections.get(event.point);
    if (event.point !== section?.point) see(event);
    if (!section) return;
    if (event.point === section.point) section.detected = event.value;
    else section.broken = String(event.value).includes("stuck-off");
    const value = section.broken ? "occupied" : section.detected;
    if (value !== section.shown) see({ t: event.t, point: section.point, value });
    section.shown = value;
  };
}
