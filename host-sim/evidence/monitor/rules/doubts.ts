import { redsRestMs } from "../../../site/limits.js";
import { driverLamps, lineNames, sectionNames, signalledBothWays, strikesIn } from "../../../site/site.js";
import { type Approach, occupied } from "../approaches.js";
import { LOWERED_DEGREES } from "../barriers.js";
import { TOGETHER_MS } from "../operator.js";
import type { Point } from "../points.js";
import { type Scene, SETTLED_MS, type Watcher } from "../scene.js";
import { mustSound } from "./silence.js";

// What a crossing cannot be sure of closes or holds the road, and someone is told.

/** The section by which one line's trains leave, and how long it has been left to hold one. */
export class Beyond {
  readonly section: Point;
  private readonly crossing: Point;
  private readonly cleared: Point;
  /** The maintenance key, and whatever announces a train that is coming back. */
  private readonly answers: readonly Point[];
  private enteredAt = Infinity;
  private leftAt = Infinity;

  constructor(
    private readonly scene: Scene,
    readonly line: string,
  ) {
    const { site, points } = scene;
    const own = sectionNames(site).includes(`${line}.exit`) || signalledBothWays(site);
    const other = lineNames(site).find((name) => name !== line);
    this.section = points.get(own ? `track.${line}.exit` : `track.${other}.approach`);
    this.crossing = points.get(own ? `track.${line}.crossing` : "track.crossing");
    this.cleared = points.get(`count.${line}.cleared`);
    const announcers = own ? [] : [`plunger.${other}`, `treadle.${other}.strike-in`, `hand-signal.${other}`];
    this.answers = ["switch.maintenance", ...announcers].map((name) => points.get(name));
  }

  update(): void {
    const { section, crossing, cleared, scene } = this;
    if (crossing.became("occupied")) this.enteredAt = scene.now;
    if (!occupied(section) || occupied(crossing) || this.answers.some(({ changed }) => changed)) this.leftAt = Infinity;
    else if (crossing.became("clear") && cleared.since > this.enteredAt) this.leftAt = scene.now;
  }

  /** A train has left the crossing section for it, and it still reads occupied. */
  get held(): boolean {
    return this.leftAt < Infinity;
  }

  /** For how long it has been so beyond the `leaving` time. It is negative until then. */
  get overdueMs(): number {
    const { leaving, sectionClear } = this.scene.site.settings;
    return this.scene.now - this.leftAt - leaving - sectionClear;
  }
}

export const sectionsBeyond = (scene: Scene): Beyond[] => lineNames(scene.site).map((line) => new Beyond(scene, line));

const roadWarned = ({ road, barriers }: Scene): boolean => !road.dark.on || !road.anyWorking || barriers.allDown.on;

/** A section beyond the road holds a leaving train only for so long. With `closes`, nothing else protects the road from it. */
function staysBeyond(scene: Scene, closes: boolean): Watcher[] {
  const { site, points, faults } = scene;
  const limitMs = site.settings.leaving + site.settings.sectionClear + SETTLED_MS;
  const lamp = points.get("alarm.any");
  return sectionsBeyond(scene).map((beyond) => {
    const what = `with the section beyond the road still occupied behind the ${beyond.line} train`;
    const told = scene.rule("stays-beyond").oblige(`the alarm showed, ${what}`, limitMs, "alarm.any");
    const stands = scene.rule("stays-beyond").oblige(`the alarm came back, ${what}`, SETTLED_MS, "alarm.any");
    const rule = scene.rule("doubt-closes");
    const closed = rule.oblige(`the road closed, ${what}`, limitMs);
    closed.metAtLimit = () => roadWarned(scene);
    const stays = rule.oblige(`the road closed again, ${what}`, SETTLED_MS);
    return () => {
      beyond.update();
      const due = beyond.overdueMs > -site.settings.sectionClear - SETTLED_MS;
      told.update(beyond.held && faults.calm, lamp.on);
      stands.forbid(beyond.overdueMs > SETTLED_MS && faults.calm && !lamp.on);
      if (!closes) return;
      closed.update(beyond.held && !scene.powerOff, due && roadWarned(scene));
      stays.forbid(beyond.overdueMs > SETTLED_MS && !roadWarned(scene) && !scene.powerOff);
    };
  });
}

/** A train that was seen on an outer section, and is then lost, is a train coming. */
export function lostAfterOuter(scene: Scene, { id, outer, near, crossing }: Approach): Watcher[] {
  const { site, operator } = scene;
  const limitMs = site.settings.sectionClear + SETTLED_MS;
  const closed = scene
    .rule("doubt-closes")
    .oblige(`the road closed for the train that was lost on the ${id} line`, limitMs);
  // A control node that has stopped sees nothing, and forgets what it saw.
  const relay = scene.points.get("node.control.relay");
  let [seenAt, lost] = [Infinity, false];
  const watch = (): void => {
    if (outer.became("occupied")) seenAt = scene.now;
    lost ||= outer.became("clear") && scene.now - seenAt > TOGETHER_MS && near.since < seenAt - limitMs;
    lost &&= ![outer, near, crossing].some(occupied) && operator.raise.ageMs > TOGETHER_MS;
    lost &&= relay.value !== "dropped";
    closed.update(lost && !scene.powerOff, roadWarned(scene));
  };
  return [watch, mustSound(scene, `a train that was lost on the ${id} line`, () => lost, limitMs)];
}

/** By the time that a train is at the crossing, its approach's treadle and section must both have seen it. */
export function detectorsDisagree(scene: Scene, way: Approach): Watcher[] {
  const { id, treadle, near, crossing, plan } = way;
  if (!plan.treadle || scene.site.equipment.treadlesAlone) return [];
  let [struckAt, disagree] = [Infinity, false];
  const watch = (): void => {
    if (way.struck.changed) struckAt = way.coming.rose && !occupied(crossing) ? scene.now : Infinity;
    if (way.reversed.changed) struckAt = Infinity;
    const felt = treadle.value === "worked" || treadle.since >= struckAt;
    const seen = occupied(near) || near.since >= struckAt;
    disagree = way.reached.changed ? struckAt < Infinity && felt !== seen : disagree && occupied(crossing);
  };
  return [watch, mustSound(scene, `a treadle and a section that disagreed on the ${id} approach`, () => disagree)];
}

/** The node times each warning as far as the crossing section, which a train reaches before the road. */
export function shortWarning(scene: Scene, approaches: readonly Approach[]): Watcher {
  const leastMs = scene.site.order.warning?.min ?? 0;
  const short = (): boolean => {
    const last = scene.arrivals.at(-1);
    const recent =
      last && scene.now - last.t < 2 * SETTLED_MS && last.warningMs < leastMs - TOGETHER_MS && !last.beyondDefence;
    return (
      recent === true &&
      approaches.some(
        ({ crossing }) =>
          occupied(crossing) && crossing.since > Math.max(scene.open.since - SETTLED_MS, scene.operator.acknowledge.at),
      )
    );
  };
  return mustSound(scene, "a short warning", short);
}

function keyLeftOn(scene: Scene): Watcher {
  const key = scene.points.get("switch.maintenance");
  return mustSound(scene, "a maintenance key that was left on", () => key.on, scene.site.settings.keyLeftOn);
}

/** The alarm for a barrier that has failed to lower stands for as long as that barrier has not moved. */
function barrierAlarmStands(scene: Scene): Watcher[] {
  const { site, barriers, points } = scene;
  const lamp = points.get("alarm.barrier");
  return barriers.each.map((barrier) => {
    const { id } = barrier;
    const stands = scene
      .rule("barrier-alarm-stands")
      .oblige(`the alarm came back, with ${id} still unproved`, SETTLED_MS, "alarm.barrier");
    let failedAt: number | undefined;
    return () => {
      const left = barriers.each.some(
        (other) =>
          other.left === barrier.left &&
          other.angle <= LOWERED_DEGREES &&
          scene.now - other.startedAt < 3 * site.world.barrierTravel,
      );
      if (lamp.became("on") && left && barrier.faults.has("jammed") && barrier.angle >= barrier.raisedAngle)
        failedAt = barrier.angle;
      if (barrier.angle !== failedAt) failedAt = undefined;
      stands.update(failedAt !== undefined, lamp.on);
    };
  });
}

/** A gate that lies across the railway, while a driver has a white or a train is on the crossing, is warned of. */
function gateAcrossRails(scene: Scene): Watcher {
  const { site, points, faults } = scene;
  const warned = scene.rule("gate-across-rails", SETTLED_MS).timed("the gate alarm showed", "alarm.gate");
  const positions = site.equipment.gates.map((id) => points.get(`gate.${id}.position`));
  const whites = lineNames(site).map((line) => points.get(`driver.${line}.white`));
  const crossings = sectionNames(site).flatMap((name) =>
    name.endsWith("crossing") ? points.get(`track.${name}`) : [],
  );
  const alarm = points.get("alarm.gate");
  return () => {
    const train = whites.some(({ on }) => on) || crossings.some(occupied);
    warned.update(train && faults.calm && positions.some(({ value }) => value === "for-road"), alarm.on);
  };
}

/** Barriers that a total loss of power left off the top stay there, under reds and with no white, until someone works them. */
export function powerLossHolds(scene: Scene, whites: readonly Point[]): Watcher {
  const { road, barriers, operator } = scene;
  const rule = scene.rule("power-loss-holds");
  const reds = rule.oblige("the reds showed, with the barriers left off the top", SETTLED_MS);
  let lostAt = Infinity;
  return () => {
    if (scene.powerOff && !barriers.allUp.on) lostAt = scene.now;
    if (barriers.allUp.on || Math.max(operator.lower.at, operator.raise.at) > lostAt) lostAt = Infinity;
    // The control node knows only why it last started.
    if (
      scene.faults.recent.some(
        (it) => /\.control\b/.test(it.target) && it.kind !== "off" && it.failedAt > lostAt && !scene.powerOff,
      )
    )
      lostAt = Infinity;
    const held = lostAt < Infinity && !scene.powerOff;
    reds.update(held, road.allRed.on);
    if (held && (barriers.rising || barriers.falling))
      rule.breach("a barrier moved by itself after all power had been lost");
    if (held && whites.some((white) => white.became("flashing")))
      rule.breach("a white showed before anyone had worked the barriers");
  };
}

/** Reds that go out during a rise stay out for long enough to mean it, unless something new has called for them. */
function redsRest(scene: Scene): Watcher {
  const { site, road, barriers, points } = scene;
  const [leastMs, { immediately }] = [redsRestMs(site), site.settings];
  const rule = scene.rule("reds-rest", { min: Math.max(0, leastMs - TOGETHER_MS - immediately), max: Infinity });
  const sections = sectionNames(site).map((name) => points.get(`track.${name}`));
  let outAt = -Infinity;
  return () => {
    if (road.anyRed.fell) outAt = barriers.roseAt > barriers.fellAt && !barriers.allUp.on ? scene.now : -Infinity;
    if (!road.anyRed.rose || outAt === -Infinity || barriers.allUp.on) return;
    const since = outAt - TOGETHER_MS;
    const called =
      road.anyAmber.since > since ||
      scene.faults.graceMs(scene.now) > 0 ||
      scene.operator.lower.at > since ||
      sections.some((it) => occupied(it) && it.since > since);
    if (!called && scene.undisturbedSince(since))
      rule.measure(scene.now - outAt, "the time for which the reds were out");
  };
}

/** The doubts that any kind of crossing can have. */
export function doubts(scene: Scene): Watcher[] {
  const closes = strikesIn(scene.site) && driverLamps(scene.site).length === 0;
  return [
    ...staysBeyond(scene, closes),
    keyLeftOn(scene),
    ...barrierAlarmStands(scene),
    gateAcrossRails(scene),
    redsRest(scene),
  ];
}
