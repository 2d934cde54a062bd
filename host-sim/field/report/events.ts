import type { Entry } from "../../../runtime/journal/record.js";
import { isoOrNull, type Moment } from "../logs/moments.js";
import { Culprits } from "./culprits.js";

/** Something out of the ordinary, and how often the log has it. */
export interface Occurrence {
  readonly what: string;
  readonly count: number;
  readonly last: string | null;
  readonly lastSeq: number;
  /** Whose journal has it. */
  readonly node: string;
  /** For an alarm, all the equipment that the log shows to have been behind it. */
  readonly equipment: readonly string[];
}

/** One time that something out of the ordinary happened. */
export interface Happening {
  readonly time: string | null;
  readonly node: string;
  readonly seq: number;
  readonly what: string;
  equipment: readonly string[];
}

export const MOST_HAPPENINGS = 1000;
/** The record that shows an alarm's cause may follow the alarm's own by this much. */
const CAUSE_MS = 1000;
/** What a corner node only hears from the control node, whose journal has it first hand. */
const HEARSAY = ["alarms", "state"];

function remarks(entry: Entry, alarmsBefore: readonly string[], started: boolean): string[] {
  switch (entry.event) {
    case "alarms":
      return (entry.on ?? []).filter((name) => !alarmsBefore.includes(name)).map((name) => `alarm: ${name}`);
    case "state":
      return entry.state === "failed" ? ["reds shown because of a failure"] : [];
    case "start":
      return [`node started: ${entry.cause}`];
    case "trip":
      return [`supervisor tripped: ${entry.cause}${entry.reason ? ` (${entry.reason})` : ""}`];
    case "service-fault":
      return [`error in the firmware's ${entry.source}`];
    case "refusal":
      return [`'${entry.button}' refused: ${entry.reason}`];
    case "node":
      return started ? (entry.faults ?? []).map((fault) => `node ${entry.node}: ${fault}`) : [];
    case "chatter":
      return entry.active ? [`chattering, so not recorded for a time: ${entry.source}`] : [];
    case "clock":
      return entry.trusted ? [] : ["clock not trusted"];
    case "input":
      return entry.point === "switch.local" && entry.active ? ["local control taken"] : [];
    case "irregular-raise":
    case "irregular-passage":
    case "bus-noise":
    case "clock-set":
    case "commissioned":
      return [entry.event.replace("-", " ")];
    default:
      return [];
  }
}

/** Finds what is out of the ordinary, from one node's moments in order. */
export class Occurrences {
  /** The latest, oldest first. */
  readonly happenings: Happening[] = [];
  private readonly found = new Map<string, Occurrence & { equipment: string[] }>();
  private readonly culprits: Culprits | undefined;
  private unexplained: { alarm: string; happening: Happening; untilMs: number }[] = [];
  private alarms: readonly string[] = [];
  private started = true;

  /** `besideControl` says that this is another node, and the control node's journal is in the report too. */
  constructor(
    private readonly node: string,
    points: readonly string[],
    private readonly besideControl: boolean,
  ) {
    this.culprits = node === "control" ? new Culprits(points) : undefined;
  }

  see(moment: Moment): void {
    const { entry, atMs } = moment;
    if (this.unexplained.length > 0)
      this.unexplained = this.unexplained.filter(({ untilMs }) => !moment.restarted && entry.uptimeMs <= untilMs);
    this.culprits?.see(moment);
    // Every start has the node alarm and silent nodes, until they have all been heard.
    if (entry.event === "start") [this.alarms, this.started] = [["node"], false];
    this.started ||= entry.event === "state" || entry.uptimeMs > 10_000;
    const wanted = !moment.outside && !(this.besideControl && HEARSAY.includes(entry.event));
    for (const what of wanted ? remarks(entry, this.alarms, this.started) : []) {
      const { count = 0, equipment = [] } = this.found.get(what) ?? {};
      const happening = { time: isoOrNull(atMs), node: this.node, seq: entry.seq, what, equipment: [] };
      this.found.set(what, {
        what,
        count: count + 1,
        last: happening.time,
        lastSeq: entry.seq,
        node: this.node,
        equipment,
      });
      if (this.happenings.push(happening) > MOST_HAPPENINGS) this.happenings.shift();
      if (entry.event === "alarms")
        this.unexplained.push({ alarm: what.slice("alarm: ".length), happening, untilMs: entry.uptimeMs + CAUSE_MS });
    }
    if (entry.event === "alarms") this.alarms = entry.on ?? [];
    if (this.unexplained.length > 0)
      this.unexplained = this.unexplained.filter(({ alarm, happening }) => !this.explain(alarm, happening));
  }

  all(): Occurrence[] {
    return [...this.found.values()].sort((a, b) => (a.what < b.what ? -1 : 1));
  }

  private explain(alarm: string, happening: Happening): boolean {
    happening.equipment = this.culprits?.behind(alarm) ?? [];
    const all = this.found.get(happening.what)?.equipment ?? [];
    all.push(...happening.equipment.filter((name) => !all.includes(name)));
    return happening.equipment.length > 0;
  }
}
