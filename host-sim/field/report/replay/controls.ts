import { SCAN_MS } from "../../../../runtime/vital/board.js";
import type { Value } from "../../../sim/words/trace.js";
import { alarmNames, controlPoints, indicatorNames, panelNames, switchNames } from "../../../site/site.js";
import { onOff, type Replay } from "./replay.js";

export function addControls(replay: Replay): void {
  const { site, stretch } = replay;
  for (const [place, buttons] of Object.entries(controlPoints(site))) {
    for (const point of buttons.map((name) => `button.${place}.${name}`))
      replay.input(point, point, "pressed", "released");
  }
  for (const name of switchNames(site)) {
    const key = /^key-(.*)/.exec(name)?.[1];
    // Where a key may have been turned unseen, no press that could have counted is ignored.
    const unseen = stretch.doubtful && key !== undefined;
    replay.input(`switch.${name}`, key ? `key.${key}.on` : `switch.${name}`, "on", onOff(unseen));
  }
  replay.input("fault.mains", "mains.available", "none", "off");
}

/** These are as they were demanded. Nothing proves them. */
export function addOutputs(replay: Replay): void {
  const { site, standing } = replay;
  const power: Record<string, string> = {
    "mains-available": "mains-on",
    "mains-failed": "mains-off",
    "standby-in-use": "mains-off",
  };
  for (const panel of panelNames(site)) {
    for (const name of indicatorNames(site).filter((it) => it !== "cctv"))
      replay.output(`${panel}.${name}`, "indications", power[name] ?? name);
  }
  // Indications that change in the same scan as the demands are recorded a scan or two after them.
  const lateMs = 3 * SCAN_MS;
  const picture = (): boolean =>
    standing.indications.includes("cctv") ||
    (standing.phase === "amber" &&
      (!replay.lasts(lateMs) || replay.ahead(lateMs).some(({ on }) => on?.includes("cctv"))));
  replay.effects.push(["panel.cctv", () => onOff(picture())]);
  for (const name of alarmNames(site).filter((it) => it !== "any")) replay.output(`alarm.${name}`, "alarms", name);
  replay.effects.push(["alarm.any", () => onOff(standing.alarms.length > 0), replay.cue("alarms")]);
  replay.output("floodlight", "demands", "floodlight");
  const volume = (): Value =>
    !standing.demands.includes("sounders") ? "off" : standing.demands.includes("quiet") ? "reduced" : "full";
  for (const side of site.sides) replay.effects.push([`sounder.${side}`, volume, replay.cue("demands")]);
}
