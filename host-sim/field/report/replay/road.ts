import type { Value } from "../../../sim/words/trace.js";
import { detectorNames, hasElectricLocks, sectionNames } from "../../../site/site.js";
import { onOff, type Replay } from "./replay.js";

/** The longest that news of a contact takes to reach the control node. */
const BUS_MS = 300;
/** Long enough for both reds of a signal to have been lit, or a barrier to have left its contact, and the news to come. */
const PROVING_MS = 1500;
const RAISED = 82;

/** A lamp is lit, steadily, while it is demanded, unless it draws no current. */
export function addLamp(replay: Replay, signal: string, lamp: string): void {
  const { standing } = replay;
  const point = `${signal}.${lamp}`;
  const proving = `${point}-proving`;
  const demand = lamp.startsWith("red") ? "reds" : lamp;
  let dead = false;
  let wasDemanded = false;
  let wasProved = false;
  const condition = (): Value => {
    const [demanded, proved] = [standing.demands.includes(demand), standing.active.has(proving)];
    if (demanded && proved) {
      dead = false;
    } else if (demanded && (!wasDemanded || wasProved)) {
      const news = replay.ahead(PROVING_MS);
      const cutShort = news.some(({ event, on }) => event === "demands" && !on?.includes(demand));
      if (news.some((entry) => entry.point === proving && entry.active)) dead = false;
      else if (!cutShort && replay.lasts(PROVING_MS)) dead = true;
    }
    [wasDemanded, wasProved] = [demanded, proved];
    return dead ? "dead" : "none";
  };
  const cue = replay.cue("demands", proving);
  replay.effects.push([`fault.${point}`, condition, cue], [point, () => onOff(wasDemanded && !dead), cue]);
}

/** A barrier stands at the angle of the last cam that it passed. */
export function addBarrier(replay: Replay, id: string): void {
  const { standing, site } = replay;
  const cams = ["down", "off-down", "angle", "up"].map((cam) => `barrier.${id}.${cam}-contact`);
  const buttons = site.wires.map(({ name }) => name).filter((name) => name.startsWith("button."));
  /** The angles between one cam and the next. */
  const { redsOutAngle } = site.settings;
  const sectors = [
    [1, 1],
    [3, 4],
    [5, redsOutAngle - 1],
    [redsOutAngle, RAISED - 1],
    [RAISED, RAISED],
  ];
  const cue = replay.cue("demands", ...cams, ...buttons);
  let sector = cams.length;
  let angle = RAISED;
  let drive = 0;
  let forced = false;
  let settledAtMs = -Infinity;

  const follow = (): Value => {
    const driven = drive;
    drive = standing.drive(id);
    const pressed = (drive !== 0 || driven !== 0) && buttons.some((button) => standing.active.has(button));
    // At these times its angle can change with no record of its own.
    if (pressed || drive !== driven || (drive > 0 && sector === 0) || replay.nowMs <= settledAtMs) replay.again(cue);
    if (replay.nowMs <= settledAtMs) return onOff(forced);
    // A cam passed as the drive is cut is heard of a little later. It is dated here, not taken for a later movement.
    const late =
      driven !== 0 && drive !== driven ? replay.ahead(BUS_MS).filter(({ point = "" }) => cams.includes(point)) : [];
    settledAtMs = late.at(-1)?.uptimeMs ?? settledAtMs;
    const made = (cam: string): boolean =>
      late.findLast(({ point }) => point === cam)?.active ?? standing.active.has(cam);
    const reached = cams.filter((cam, index) => made(cam) === index > 0).length;
    const moved = Math.sign(reached - sector);
    sector = reached;
    const [least, most] = sectors[sector];
    // A press is judged by whether the barriers were moving, which one is if it is driven and has not yet arrived.
    const moving = driven !== 0 && pressed;
    if (moved !== 0) angle = moved > 0 ? least : most;
    else if (moving && sector > 0) angle = Math.min(Math.max(angle + driven, least), most);
    else if (moving && angle === 2) angle = 3;
    // Wind or a hand can lift a barrier, and one may sag off its up contact and on down. Any other movement is the crossing's doing.
    if (moved !== 0 && moved !== driven)
      forced = moved > 0 ? sector < cams.length : forced || sector === cams.length - 1;
    if (moved === 0 && drive !== 0 && drive !== driven) forced = false;
    return onOff(forced);
  };
  /** One that soon leaves its down contact started up as it was driven. */
  const startUp = (): Value => {
    if (sector === 0) {
      const leaves = drive > 0 && replay.ahead(PROVING_MS).some(({ point, active }) => point === cams[0] && !active);
      angle = drive > 0 ? Math.max(angle, leaves ? 2 : 1) : 1;
    }
    return angle;
  };
  replay.causes.push([`gust.${id}`, follow, cue], [`barrier.${id}.angle`, () => angle, cue]);
  replay.causes.push([`fault.barrier.${id}.position`, () => (forced && sector > 1 ? "unbidden" : "none"), cue]);
  replay.effects.push([`barrier.${id}.angle`, startUp, cue]);
  replay.input(`fault.barrier.${id}`, `barrier.${id}.intact`, "none", "dislocated");
  replay.output(`barrier.${id}.lamps`, "demands", "barrier-lamps");
}

/** An obstacle is whatever keeps a detector that is scanning from reading clear, with no train at the road. */
export function addObstacle(replay: Replay): void {
  const { site, standing } = replay;
  const found = (): boolean =>
    standing.demands.includes("scan") &&
    detectorNames(site).some((id) => !standing.active.has(`detector.${id}.clear`)) &&
    !sectionNames(site).some((name) => name.endsWith("crossing") && standing.active.has(`track.${name}`));
  replay.causes.push(["obstacle", () => onOff(found())]);
}

export function addGate(replay: Replay, id: string): void {
  const made = (contact: string): boolean => replay.standing.active.has(`gate.${id}.${contact}-contact`);
  const position = (): Value =>
    made("for-train") === made("for-road") ? "moving" : made("for-road") ? "for-road" : "for-train";
  replay.causes.push([`gate.${id}.position`, position]);
  replay.causes.push([`gate.${id}.lock`, () => (made("locked") && !made("unlocked") ? "locked" : "unlocked")]);
  const free = (): Value => (replay.standing.demands.includes("free-gates") ? "free" : "held");
  if (hasElectricLocks(replay.site)) replay.effects.push([`gate.${id}.electric-lock`, free]);
  replay.output(`gate.${id}.lamp`, "demands", "gate-lamps");
}
