import { TOGETHER_MS } from "../operator.js";
import { type Scene, SETTLED_MS, type Watcher } from "../scene.js";
import { followConfirmation } from "./confirmation.js";
import { mustSound } from "./silence.js";

/** The road closes when it is asked to, and only then. */
function lowering(scene: Scene): Watcher[] {
  const { site, road, barriers, operator, lines, points, open } = scene;
  const { immediately, pictureLead } = site.settings;
  const atOnce = scene.rule("amber-at-once", immediately).timed("every amber and sounder was on");
  const byItself = scene.rule("auto-lower", immediately + pictureLead).timed("the amber showed");
  const atTheTop = scene.rule("auto-lower").oblige("the amber showed at the top of the rise", SETTLED_MS + pictureLead);
  const keptRaised = scene.rule("kept-raised");
  const autoLower = points.get("switch.auto-lower");
  const approaches = lines.map((line) => points.get(`track.${line.id}.approach`));
  const anyRoute = points.flag();
  const trainDue = points.flag();
  let pressed = false;
  let waiting = false;
  let failedAt = -Infinity;
  let midRise = false;
  const watch = (): void => {
    const { lower } = operator;
    const resting = open.onFor(SETTLED_MS);
    const shown = road.sounding.on && road.signals.every(({ amber }) => amber.on);
    if (lower.ageMs === 0) pressed = resting;
    atOnce.update(pressed && lower.alone && scene.undisturbedSince(lower.at), shown);
    if (shown || road.anyRed.on) pressed = false;

    anyRoute.set(lines.some(({ route }) => route.value === "set"));
    const approaching = lines.some(
      ({ route }, index) => route.value === "set" && approaches[index].value === "occupied",
    );
    trainDue.set(approaching && autoLower.on && !operator.local.on);
    // A failure, or anything that cuts a sequence short, suspends automatic lowering until no route is set.
    if (!scene.faults.calm) failedAt = scene.now;
    const armed =
      anyRoute.lastedMs > TOGETHER_MS && anyRoute.since > failedAt && scene.undisturbedSince(anyRoute.since);
    if (trainDue.rose) waiting = resting;
    byItself.update(waiting && armed && trainDue.on, road.anyAmber.on);
    if (!open.on) waiting = false;
    if (trainDue.rose) midRise = scene.now - barriers.roseAt < TOGETHER_MS && !barriers.allUp.on;
    atTheTop.update(midRise && armed && trainDue.on && barriers.allUp.on, road.anyAmber.on);
    midRise &&= !road.anyAmber.on;

    if (open.fell && open.lastedMs > SETTLED_MS && barriers.allUp.on) {
      const lagMs = immediately + (scene.faults.erasedWithin(immediately) ? 500 : 0);
      // On one track, a train that sets back comes through the other way's overrun section.
      const inside = lines.some(
        ({ id, entered }) => Math.min(entered.ageMs, points.get(`track.${id}.overrun`).ageMs) <= lagMs,
      );
      const overrun = site.order.overrun !== undefined && inside;
      const asked = lower.ageMs <= TOGETHER_MS + lagMs || trainDue.within(lagMs);
      keptRaised.check(
        road.anyAmber.on ? asked : overrun,
        "the road closed with no 'lower', and no train due or overrunning",
      );
    }
  };
  // With its route's wire broken, a train that is due looks like any that has no route.
  const wires = lines.map(({ id }) => points.get(`fault.input.route.${id}.set`));
  const unheeded = (): boolean =>
    trainDue.on && open.on && road.silent.on && !wires.some((wire) => wire.has("stuck-off"));
  return [watch, mustSound(scene, "a train that was due, with automatic lowering suspended", unheeded, pictureLead)];
}

function stopping(scene: Scene): Watcher {
  const { site, road, barriers, operator } = scene;
  const { immediately } = site.settings;
  const rule = scene.rule("stop");
  const reds = rule.oblige("the reds showed after 'stop'", immediately);
  let halted = false;
  return () => {
    const { stop, lower, raise } = operator;
    const moving = scene.now - Math.max(barriers.roseAt, barriers.fellAt) < TOGETHER_MS;
    if (stop.ageMs === 0) halted = moving;
    if (!stop.alone || lower.at > stop.at || raise.at > stop.at || barriers.allUp.on || barriers.allDown.on)
      halted = false;
    const overdue = (halted && stop.ageMs > immediately) || operator.stopHeld.onFor(immediately);
    if (overdue && (barriers.rising || barriers.falling)) rule.breach("a barrier moved after 'stop'");
    reds.update(halted && !road.anyAmber.on, road.allRed.on);
  };
}

function picture(scene: Scene): Watcher {
  const { site, road, barriers, operator, points } = scene;
  const cctv = points.get("panel.cctv");
  const autoRaise = points.get("switch.auto-raise");
  const rule = scene.rule("cctv-picture");
  const { immediately, pictureLead } = site.settings;
  const stays = rule.oblige("the picture came back", immediately, "cctv");
  const called = rule.oblige("the picture was called", immediately, "cctv");
  const confirmation = followConfirmation(scene);
  let finished = false;
  return () => {
    if (road.anyAmber.rose) {
      const leadMs = operator.lower.ageMs > TOGETHER_MS ? pictureLead - immediately : 0;
      if (scene.open.fell)
        rule.check(cctv.on && cctv.ageMs >= leadMs, "the amber showed before the picture had had its time", "cctv");
      finished = false;
    }
    if (confirmation().size > 0) finished ||= site.settings.autoRaise && autoRaise.value !== "off";
    // With the barriers at rest on the ground, 'crossing clear' is needed again.
    else if (barriers.allDown.onFor(SETTLED_MS) && barriers.roseAt < barriers.allDown.since) finished = false;
    stays.forbid(!scene.open.on && !finished && !cctv.on);
    called.update(operator.picture.ageMs <= SETTLED_MS && operator.picture.alone, cctv.on);
  };
}

export function watchControls(scene: Scene): Watcher[] {
  return [...lowering(scene), stopping(scene), ...(scene.site.equipment.cctv ? [picture(scene)] : [])];
}
