import type { RuleId } from "../../../site/rules.js";
import { panelNames } from "../../../site/site.js";
import { TOGETHER_MS } from "../operator.js";
import type { Scene, Watcher } from "../scene.js";

/** An indicator may lag what it shows by this much. It allows for the dark half of a flash, and for a gust. */
const LAG_MS = 1000;
const FAILED_REDS_MS = 2000;

/** Its time starts again whenever `afresh` says so. */
function indicator(
  scene: Scene,
  id: RuleId,
  name: string,
  truth: () => boolean,
  afresh = (): boolean => false,
): Watcher {
  const lamps = panelNames(scene.site).map((panel) => scene.points.get(`${panel}.${name}`));
  const lagMs = Math.max(LAG_MS, scene.site.settings.wind + 500);
  const agrees = scene.rule(id, lagMs).timed(`the ${name} indicator was right`, name);
  return () => {
    const lit = truth();
    if (afresh()) agrees.forbid(false);
    agrees.update(true, lamps[0].on === lit && lamps[lamps.length - 1].on === lit);
  };
}

function alarm(scene: Scene, id: RuleId, name: string, limitMs: number, cause: () => boolean): Watcher {
  const lamp = scene.points.get(`alarm.${name}`);
  const buzzer = scene.points.get("panel.buzzer");
  const given = scene.rule(id, limitMs).timed("the alarm showed and sounded", name);
  const stands = scene.points.flag();
  return () => {
    stands.set(cause());
    const acknowledged = scene.operator.acknowledge.at > Math.min(lamp.since, stands.since) - TOGETHER_MS;
    given.update(stands.on, lamp.on && (buzzer.on || acknowledged));
  };
}

function standby(scene: Scene): Watcher {
  const { site, barriers, mainsOff, faults } = scene;
  const rule = scene.rule("standby-power");
  const relays = Object.keys(site.nodes).map((node) => scene.points.get(`node.${node}.relay`));
  return () => {
    if (!mainsOff.on || !faults.calm) return;
    if (relays.some((relay) => relay.became("dropped"))) rule.breach("a node stopped when only the mains had failed");
    else if (barriers.each.length > 0 ? barriers.allDown.rose : scene.road.anyRed.rose) rule.pass();
  };
}

export function watchIndications(scene: Scene): Watcher[] {
  const { site, road, barriers, mainsOff } = scene;
  const power = site.order.powerIndicator?.shows ?? "mains-available";
  const eachSignal = site.order.redsIndicator?.needs === "each-signal";
  const anySignal = site.order.redsAlarm?.when === "any-signal";
  const redsShowing = (): boolean => road.anyRed.on && (eachSignal ? road.workingInEachSignal : road.workingOnEachSide);
  return [
    indicator(scene, "indicator-raised", "raised", () => barriers.allUp.on),
    indicator(
      scene,
      "indicator-lowered",
      "lowered",
      () => barriers.allDown.on,
      () => barriers.secure.fell,
    ),
    indicator(scene, "indicator-reds", "reds", redsShowing),
    indicator(scene, "indicator-power", power, () => mainsOff.on !== (power === "mains-available")),
    alarm(scene, "alarm-dislocation", "dislocation", LAG_MS, () => barriers.dislocated.on),
    alarm(scene, "alarm-mains", "mains", LAG_MS, () => mainsOff.on),
    alarm(
      scene,
      "alarm-reds",
      "reds",
      FAILED_REDS_MS,
      () => !(anySignal ? road.workingInEachSignal : road.workingOnEachSide) && (road.anyRed.on || barriers.allDown.on),
    ),
    standby(scene),
  ];
}
