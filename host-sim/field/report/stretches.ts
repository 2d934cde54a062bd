import type { Site } from "../../site/site.js";
import type { Moment } from "../logs/moments.js";
import { camsOf, contradictory, Standing } from "./standing.js";

/** The node lists its inputs over several scans, so it has finished only once it has been quiet for this long. */
const QUIET_MS = 500;
/** A failure takes this long to be noticed, and what is recorded meanwhile may be stale. */
const NOTICE_MS = 1000;
/** The monitor works out the time of day from the uptime, so it starts afresh once the two have parted by this. */
const DRIFT_MS = 1500;
/** A stretch with this many records ends at the next rest, so that a log of any length needs little memory. */
const LONG_ENOUGH = 3000;

/** An unbroken part of a log that starts with the road open and no train about, as a trace does. */
export interface Stretch {
  /** The last record before it, and what stood then. */
  readonly origin: Moment;
  readonly standing: Standing;
  /** Records are missing from before it, so it is not known how the switches, gates and alarms stand. */
  readonly doubtful: boolean;
  readonly moments: Moment[];
}

const CAMS = ["off-down-contact", "angle-contact", "up-contact"];

/** Whether the control node has lost sight of the crossing, so that its records no longer tell what happened. */
function blinded(site: Site, { phase, alarms, demands }: Standing, { entry }: Moment): boolean {
  if (phase === "failed" || alarms.includes("railway") || alarms.includes("override")) return true;
  const { point = "", active } = entry;
  if (point.endsWith(".at-danger")) return !active && !demands.includes(`release.${point.split(".")[1]}`);
  return (
    point.startsWith("unknown-") ||
    (point.startsWith("barrier.") && !site.equipment.barriers.some((id) => point.startsWith(id, "barrier.".length)))
  );
}

/** The inputs that must be active when the control node says that the road is open and no train is about. */
function restingInputs({ equipment, wires }: Site): string[] {
  return [
    ...equipment.barriers.flatMap((id) => [...CAMS, "intact"].map((cam) => `barrier.${id}.${cam}`)),
    ...wires.map(({ name }) => name).filter((name) => /^signal\..*\.at-danger$/.test(name)),
  ];
}

const offsetMs = ({ atMs, entry }: Moment): number => (atMs ?? 0) - entry.uptimeMs;

const spent = ({ origin, moments }: Stretch, now: Moment): boolean =>
  moments.length >= LONG_ENOUGH || Math.abs(offsetMs(now) - offsetMs(origin)) > DRIFT_MS;

/** Cuts a control node's log at each restart, failure and missing record. What lies between stretches is not judged. */
export function* stretchesOf(site: Site, moments: Iterable<Moment>): Generator<Stretch> {
  const resting = restingInputs(site);
  const cams = site.equipment.barriers.map((id) => camsOf(`barrier.${id}`));
  let standing = new Standing();
  let stretch: Stretch | undefined;
  let doubtful = true;
  let signalledAtMs = -Infinity;
  let before: Moment | undefined;
  let contradicted = false;
  for (const moment of moments) {
    const { entry, gap, restarted, muted, outside } = moment;
    const origin = before ?? moment;
    before = moment;
    // The daily record of the site data is followed by one for each active input, as a start is.
    const relisted = doubtful && entry.event === "site";
    // A closure that began in the period is judged to its end.
    const over = outside && (!stretch || standing.state === "open");
    const broken = over || gap || restarted || relisted || muted.size > 0;
    const atRest =
      !broken &&
      standing.demands.includes("idle") &&
      standing.indications.length > 0 &&
      entry.uptimeMs - origin.entry.uptimeMs > QUIET_MS &&
      origin.entry.uptimeMs - signalledAtMs > site.settings.handSignal;
    if (stretch && (broken || (atRest && spent(stretch, moment)))) {
      yield stretch;
      stretch = undefined;
    }
    if (gap || restarted) [standing, doubtful, signalledAtMs] = [new Standing(), true, -Infinity];
    if (entry.event === "site" && doubtful) [standing, doubtful] = [new Standing(), false];
    if (!stretch && atRest) {
      const local = standing.indications.includes("local") ? ["switch.local"] : [];
      if (doubtful) standing.active = new Set([...resting, ...local, "mains.available"]);
      const proved = resting.every((point) => standing.active.has(point));
      if (proved) stretch = { origin, standing: standing.copy(), doubtful, moments: [] };
    }

    // Two contacts may change in one scan, so they are compared only as the next record comes.
    const unsure =
      contradicted && entry.uptimeMs > origin.entry.uptimeMs && cams.some((names) => contradictory(standing, names));
    standing.apply(entry);
    if (entry.point?.endsWith("-contact")) contradicted = cams.some((names) => contradictory(standing, names));
    if (entry.active && entry.point?.startsWith("hand-signal.")) signalledAtMs = entry.uptimeMs;
    if (stretch && (unsure || blinded(site, standing, moment))) {
      const noticedMs = (unsure ? origin : moment).entry.uptimeMs;
      yield { ...stretch, moments: stretch.moments.filter((it) => it.entry.uptimeMs < noticedMs - NOTICE_MS) };
      stretch = undefined;
    }
    stretch?.moments.push(moment);
  }
  if (stretch) yield stretch;
}
