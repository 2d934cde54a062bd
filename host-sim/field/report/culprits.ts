import type { Entry } from "../../../runtime/journal/record.js";
import type { Moment } from "../logs/moments.js";
import { camsOf, contradictory, Standing } from "./standing.js";

/** Inputs that changed this close together are taken to have changed at once. */
const JUST_NOW_MS = 60;

const either = (...lists: string[][]): string[] => lists.find((list) => list.length > 0) ?? [];

/** Works out from the control node's inputs which equipment an alarm is about, since its record has only its name. */
export class Culprits {
  private standing = new Standing();
  /** When each input last changed. One that is not here may be either way, as records are missing. */
  private readonly changedAtMs = new Map<string, number>();
  private readonly faultyNodes = new Set<string>();

  /** `points` are the site's, if its file is to hand. A dead lamp may never appear in the log. */
  constructor(private readonly points: readonly string[]) {}

  see({ entry, gap, restarted }: Moment): void {
    if (gap || restarted) {
      this.standing = new Standing();
      this.faultyNodes.clear();
    }
    if (gap) this.changedAtMs.clear();
    // All that is active is listed after this record.
    if (entry.event === "site")
      for (const point of [...this.points, ...this.changedAtMs.keys()]) this.changedAtMs.set(point, -Infinity);
    this.standing.apply(entry);
    if (entry.point) this.changedAtMs.set(entry.point, entry.uptimeMs);
    if (entry.event === "node") this.noteNode(entry);
  }

  /** The names are those of the console's `alarms`. There are none if the log does not show the cause. */
  behind(alarm: string): string[] {
    const { standing } = this;
    const demanded = (word: string): boolean => standing.demands.includes(word);
    const barriers = this.named(/^(barrier\.[^.]+)\./, () => true);
    const off = (pattern: RegExp): string[] => this.named(pattern, (point) => !standing.active.has(point));
    const on = (pattern: RegExp): string[] => this.named(pattern, (point) => standing.active.has(point));
    const notUp = off(/^(barrier\..+)\.up-contact/);
    const occupied = on(/^(track\..+)/);
    switch (alarm) {
      case "mains":
        return ["mains"];
      case "dislocation":
        return off(/^(barrier\..+)\.intact/);
      case "lamp":
        return off(demanded("amber") ? /^(road\..+\.amber)-proving/ : /^(road\..+\.red-[ab])-proving/);
      case "reds":
        return off(/^(road\..+\.red-[ab])-proving/);
      case "slow-raise":
        return notUp;
      case "descent-time":
        return this.latest(/^(barrier\..+)\.(off-)?down-contact/);
      case "barrier": {
        const notDown = either(
          off(/^(barrier\..+)\.seated/).filter(() => standing.phase === "lowered"),
          off(/^(barrier\..+)\.down-contact/),
        );
        const late = notDown.filter((name) => standing.drive(name) < 0 || standing.phase === "lowered");
        return either(
          barriers.filter((name) => contradictory(standing, camsOf(name))),
          late,
          notUp,
        );
      }
      case "gate":
        return either(
          [
            ...new Set([
              ...off(/^(gate\..+)\.(locked|for-road)-contact/),
              ...on(/^(gate\..+)\.(unlocked|for-train)-contact/),
            ]),
          ],
          this.latest(/^(gate\.[^.]+)\./),
        );
      case "node":
      case "self-test":
        return [...this.faultyNodes].sort();
      case "overrun":
        return either(on(/^(track\..+\.overrun)/), occupied);
      case "railway":
        return either(
          off(/^(signal\..+)\.at-danger/).filter((name) => !demanded(name.replace("signal", "release"))),
          this.latest(/^(track\..+)/),
        );
      case "sequence":
      case "irregular":
        return this.latest(/^(track\..+)/);
      case "treadle":
        return either(on(/^(treadle\..+)/), occupied, this.latest(/^(treadle\..+)/));
      case "not-raised":
        return either(occupied, notUp);
      case "override":
      case "waiting":
      case "long-closure":
        return [...on(/^(route\..+)\.set/), ...occupied];
      default:
        return [];
    }
  }

  private noteNode({ node, faults = [] }: Entry): void {
    if (faults.length > 0) this.faultyNodes.add(`node.${node}`);
    else this.faultyNodes.delete(`node.${node}`);
  }

  /** The first group of `pattern`, in each known input that fits it and passes `test`. */
  private named(pattern: RegExp, test: (point: string, atMs: number) => boolean): string[] {
    const names = [...this.changedAtMs].flatMap(
      ([point, atMs]) => (test(point, atMs) && pattern.exec(point)?.[1]) || [],
    );
    return [...new Set(names)].sort();
  }

  private latest(pattern: RegExp): string[] {
    const times = [...this.changedAtMs].flatMap(([point, atMs]) => (pattern.test(point) ? atMs : []));
    const lastMs = Math.max(0, ...times);
    return this.named(pattern, (_, atMs) => atMs >= lastMs - JUST_NOW_MS);
  }
}
