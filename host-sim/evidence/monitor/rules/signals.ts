import { ROUND_MS } from "../barriers.js";
import { FAIL_SAFE_MS } from "../faults.js";
import { Lamp } from "../lamp.js";
import { TOGETHER_MS } from "../operator.js";
import type { Scene, Watcher } from "../scene.js";
import { followConfirmation, REACTION_MS } from "./confirmation.js";
import { tripped } from "./failures.js";
import { obstructed } from "./obstacles.js";

function release(scene: Scene): Watcher {
  const { site, barriers, lines, faults } = scene;
  const whenDown = scene.rule("release-when-down", site.settings.wind + REACTION_MS);
  const replaced = whenDown.timed("the signals were at Danger, with a barrier not down");
  const afterClear = scene.rule("release-after-clear");
  const confirmation = followConfirmation(scene);
  let exposed = false;
  return () => {
    const confirmed = confirmation().size > 0;
    let anyOff = false;
    for (const { id, signal } of lines) {
      anyOff ||= signal.value === "proceed";
      if (!signal.became("proceed")) continue;
      // News of a barrier that has only just lifted may still be on the bus, or be lost with its node.
      const down = barriers.each.every(({ secure }) => secure.within(REACTION_MS + faults.graceMs(scene.now)));
      whenDown.check(down, `the ${id} signal cleared with a barrier not down`);
      afterClear.check(confirmed, `the ${id} signal cleared without 'crossing clear'`);
    }
    if (barriers.secure.fell) replaced.update(false, false);
    exposed = !barriers.secure.on && (exposed || anyOff);
    replaced.update(exposed, !anyOff);
  };
}

/** With no 'crossing clear', whatever would have ended it holds the signals until someone presses 'lower' again. */
function freshLook(scene: Scene): Watcher {
  const { site, barriers, operator, lines, faults } = scene;
  const { secure } = barriers;
  const rule = scene.rule("fresh-look");
  const lossMs = site.settings.wind + REACTION_MS;
  let spoiledAt = -Infinity;
  return () => {
    const lostMs = secure.on ? secure.lastedMs : secure.ageMs;
    const lostAt = (secure.on ? secure.since : scene.now) - lostMs;
    if (lostMs > lossMs && lostAt > barriers.roseAt && lostAt > scene.open.since)
      spoiledAt = Math.max(spoiledAt, lostAt);
    if (operator.local.on && operator.local.ageMs > TOGETHER_MS) spoiledAt = Math.max(spoiledAt, operator.local.since);
    for (const fault of faults.recent) if (tripped(scene, fault)) spoiledAt = Math.max(spoiledAt, fault.since);
    if (spoiledAt < scene.open.since || !lines.some(({ signal }) => signal.became("proceed"))) return;
    rule.check(operator.lower.at > spoiledAt - TOGETHER_MS, "a signal cleared again with no fresh 'lower'");
  };
}

function wind(scene: Scene): Watcher {
  const { site, barriers, lines, operator, points } = scene;
  const rule = scene.rule("wind");
  const remoteDanger = points.get("switch.remote-danger");
  const { allDown } = barriers;
  let lostAt = -Infinity;
  return () => {
    // Gusts that all but run together are one loss.
    if (allDown.fell && allDown.lastedMs > ROUND_MS) lostAt = scene.now;
    if (!allDown.within(TOGETHER_MS) && scene.now - lostAt > site.settings.wind + 2 * TOGETHER_MS) return;
    const brief = (allDown.on ? allDown.since : scene.now) - lostAt < site.settings.wind;
    if (!brief || scene.now - lostAt > site.settings.wind + REACTION_MS) return;
    const replaced =
      obstructed(scene, TOGETHER_MS) ||
      operator.local.on ||
      remoteDanger.on ||
      Math.min(operator.local.ageMs, remoteDanger.ageMs) < TOGETHER_MS;
    for (const { id, signal, route } of lines) {
      if (signal.value === "proceed" && allDown.rose) rule.pass();
      if (signal.became("danger") && route.value === "set" && route.ageMs > TOGETHER_MS && !replaced) {
        rule.breach(`a gust put the ${id} signal back`);
      }
    }
  };
}

function dangerControls(scene: Scene): Watcher {
  const { site, lines, operator, points, faults } = scene;
  const { immediately } = site.settings;
  const local = scene.rule("local-control", immediately);
  const localDanger = local.timed("the signals were at Danger");
  const localShown = local.oblige("local control was indicated", 2 * immediately);
  const remote = scene.rule("remote-danger", immediately).timed("the signals were at Danger");
  const lamp = new Lamp(site, points, "panel.local", "indicator.panel.local");
  const remoteDanger = points.get("switch.remote-danger");
  return () => {
    const atDanger = lines.every(({ signal }) => signal.value !== "proceed");
    localDanger.update(operator.local.on, atDanger);
    localShown.forbid(operator.local.on && !lamp.lit && faults.calm && !lamp.mute);
    remote.update(remoteDanger.on, atDanger);
  };
}

/** The two signals are never off together. A welded release clears one unasked, and then that must be put right at once. */
export function oneWayAtATime(scene: Scene): Watcher {
  const rule = scene.rule("one-way-at-a-time");
  const signals = scene.lines.map(({ signal }) => signal);
  const putBack = rule.oblige("one of the two signals was back at Danger", FAIL_SAFE_MS);
  return () => {
    const atDanger = signals.some(({ value }) => value !== "proceed");
    putBack.forbid(!atDanger);
    if (signals.some((signal) => signal.became("proceed")) && !scene.lines.some((line) => line.welded()))
      rule.check(atDanger, "both signals of the one track were off together");
  };
}

export function watchSignals(scene: Scene): Watcher[] {
  return [release(scene), freshLook(scene), wind(scene), dangerControls(scene)];
}
