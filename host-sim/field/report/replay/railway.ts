import type { Value } from "../../../sim/words/trace.js";
import { driverLamps, otherEnd, sectionNames, signalledBothWays } from "../../../site/site.js";
import type { Replay } from "./replay.js";

/** A train puts its signal back, though the interlocking may take this long to say so. */
const REPLACING_MS = 2000;

/** Counts a train in each time that `enters` becomes true, and all of them out once `inside` is false. Returns the first count. */
function countTrains(replay: Replay, line: string, enters: () => boolean, inside: () => boolean): () => Value {
  let [entered, cleared, entering] = [0, 0, false];
  const count = (): Value => {
    const was = entering;
    entering = enters();
    if (entering && !was) entered++;
    if (!inside()) cleared = entered;
    return entered;
  };
  replay.causes.push([`count.${line}.entered`, count], [`count.${line}.cleared`, () => cleared]);
  return () => entered;
}

/** A section that occupies while those before it are clear has failed, or holds a train that the log cannot follow. */
function addUnexplained(replay: Replay, section: string, before: readonly string[]): void {
  const { active } = replay.standing;
  let [was, unexplained] = [false, false];
  const condition = (): Value => {
    unexplained = active.has(section) && (was ? unexplained : !before.some((other) => active.has(other)));
    was = active.has(section);
    return unexplained ? "unexplained" : "none";
  };
  replay.causes.push([`fault.${section}`, condition]);
}

export function addLine(replay: Replay, id: string): void {
  const { active } = replay.standing;
  const shared = signalledBothWays(replay.site);
  const [overrun, crossing] = [`track.${id}.overrun`, shared ? "track.crossing" : `track.${id}.crossing`];
  const atDanger = `signal.${id}.at-danger`;
  for (const section of [`track.${id}.approach`, overrun, crossing, ...(shared ? [] : [`track.${id}.exit`])])
    replay.input(section, section, "occupied", "clear");
  replay.input(`route.${id}`, `route.${id}.set`, "set", "none");
  const overruns = shared ? replay.site.equipment.lines.map((line) => `track.${line}.overrun`) : [overrun];
  addUnexplained(replay, crossing, overruns);
  // On one track, what comes into the overrun section from the crossing is leaving.
  let [leaving, came] = [false, false];
  const enters = (): boolean => {
    if (!active.has(overrun)) leaving = shared && active.has(crossing);
    came = (active.has(overrun) && !leaving) || (came && active.has(crossing));
    return active.has(overrun) && !leaving;
  };
  countTrains(replay, id, enters, () => came || (!shared && active.has(crossing)));
  if (shared) {
    // The log has no true positions, so these are what its readings suggest. Each line gives the crossing's in turn.
    const other = replay.site.equipment.lines.find((line) => line !== id) as string;
    const heading = (): Value => (enters() ? id : active.has(overrun) ? other : "none");
    replay.causes.unshift(
      [`heading.${id}.overrun`, heading],
      ["heading.crossing", () => (active.has(crossing) ? (came ? id : undefined) : "none")],
      [`inside.${id}`, () => Number(came)],
    );
  }
  let [wasInside, replacing] = [false, false];
  const aspect = (): Value => {
    if (active.has(overrun) && !wasInside) {
      replacing = replay.ahead(REPLACING_MS).some((entry) => entry.point === atDanger && entry.active);
    }
    wasInside = active.has(overrun);
    replacing &&= !active.has(atDanger);
    return active.has(atDanger) || replacing ? "danger" : "proceed";
  };
  replay.causes.push([`signal.${id}`, aspect]);
}

export function addEnd(replay: Replay, end: string): void {
  const { active } = replay.standing;
  const [near, far] = [`track.${end}`, `track.${otherEnd(replay.site, end)}`];
  replay.input(`${near}.approach`, near, "occupied", "clear");
  replay.input("track.crossing", "track.crossing", "occupied", "clear");
  replay.input(`hand-signal.${end}`, `hand-signal.${end}`, "given", "none");
  replay.output(`driver.${end}.yellow`, "demands", "yellow", "flashing");
  replay.output(`driver.${end}.white`, "demands", `white-${end}`, "flashing");
  // A train is from the end whose section was occupied as the crossing's became so. Failing that, it is from the first.
  let fromHere = false;
  const enters = (): boolean => {
    if (!active.has("track.crossing"))
      fromHere = active.has(near) === active.has(far) ? end === replay.site.ends[0] : active.has(near);
    return fromHere && active.has("track.crossing");
  };
  countTrains(replay, end, enters, enters);
}

/** A train is taken to reach the road as it enters the crossing section, which is a little sooner than it does. */
export function addStrikeIn(replay: Replay, line: string): void {
  const { site, standing } = replay;
  const { active } = standing;
  const single = sectionNames(site).includes("crossing");
  const crossing = single ? "track.crossing" : `track.${line}.crossing`;
  const [near, opposite] = [line, line === "up" ? "down" : "up"].map((id) => `track.${id}.approach`);
  for (const section of sectionNames(site).map((name) => `track.${name}`)) {
    if (section.startsWith(`track.${line}.`) || (section === crossing && line === "up"))
      replay.input(section, section, "occupied", "clear");
  }
  if (!single) addUnexplained(replay, `track.${line}.exit`, [crossing]);
  for (const name of [`treadle.${line}.strike-in`, `treadle.${line}.strike-out`])
    replay.input(name, name, "worked", "clear");
  replay.input(`plunger.${line}`, `plunger.${line}.pressed`, "pressed", "released");
  let [struck, wasNear, coming, fromHere, backwards] = [0, false, false, false, false];
  const strike = (): Value => {
    // A train that is on the crossing goes on into an approach if the line is single, or if it came from the exit.
    if (!active.has(crossing)) backwards = !active.has(near) && active.has(`track.${line}.exit`);
    if (active.has(near) && !wasNear) coming = !((single || backwards) && active.has(crossing));
    if (active.has(near) && !wasNear && coming) struck++;
    wasNear = active.has(near);
    if (!active.has(crossing)) fromHere = !single || (wasNear === active.has(opposite) ? coming : wasNear);
    else if (fromHere) coming = false;
    return struck;
  };
  const enters = (): boolean => fromHere && active.has(crossing);
  replay.causes.push([`count.${line}.struck`, strike]);
  const entered = countTrains(replay, line, enters, enters);
  // A log cannot show how a train was driven. One with no white is taken to have stood first, and one that never struck in to have set back.
  const white = `white-${site.ends[line === "up" ? 0 : 1]}`;
  let driven = "properly";
  const manner = (): Value => {
    if (!active.has(crossing)) {
      const held = driverLamps(site).length > 0 && !standing.demands.includes(white);
      driven = !coming ? "reverse" : held ? "at-caution" : "properly";
    }
    return driven;
  };
  replay.causes.push(
    [`arriving.${line}.driven`, manner],
    [`count.${line}.arrived`, entered],
    [`count.${line}.reached`, entered],
  );
  if (driverLamps(site).length > 0) replay.output(`driver.${line}.white`, "demands", white, "flashing");
  if (line === "up")
    replay.effects.push(["warble", () => (standing.demands.includes("fast-warble") ? "fast" : "normal")]);
}
