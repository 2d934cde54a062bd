import { paragraphOf } from "../../site/applies.js";
import type { RuleId } from "../../site/rules.js";
import { lineNames } from "../../site/site.js";
import type { Manner } from "../../site/vocabulary.js";
import type { Scene } from "./scene.js";
import type { Arrival } from "./verdict.js";

/** What the world knows of a train as it comes onto the road. */
export interface Coming {
  /** The line, or the end, whose way it is running. */
  readonly way: string;
  /** Its driver was shown proceed, or given the hand signal. */
  readonly authorised: boolean;
  /** How long ago sound detection would have started its warning. */
  readonly seenMs: number;
}

/** What the road had as a train came. */
export interface Had {
  readonly warningMs: number;
  /** What it lacked, if anything, and the rule whose paragraph wants that. */
  readonly lacked?: { readonly text: string; readonly rule: RuleId };
  /** It lacked only the red of stop lights, which showed no green either. */
  readonly dark?: boolean;
  /** It had less even than a train that disobeys must be given. */
  readonly shortened?: boolean;
  /** Why no firmware could have given it more. `disobeyed` says that the train did. */
  beyondDefence?(disobeyed: boolean): string | undefined;
}

/** What a kind of crossing owes the road. */
export interface Owed {
  update(): void;
  had(coming: Coming): Had;
}

const CAUSES: Readonly<Record<Manner, string>> = {
  properly: "",
  "at-caution": "the driver was shown stop, stood short and went on at caution",
  unbraked: "the train ran unbraked past a stop",
  "wrong-way": "the train ran the wrong way",
  reverse: "the train set back",
  return: "the train returned where nothing protects that",
};
/** A fault that ended longer ago than this is not named as a cause. */
const BEARS_MS = 60_000;

/** Gives each train that comes onto the road its verdict, by what stood just before it came. */
export function judgeArrivals(scene: Scene, owed: Owed): (point: string) => void {
  const { site, points, faults } = scene;
  const rule = scene.rule("arrival");
  const lines = new Map(lineNames(site).map((line) => [`count.${line}.arrived`, line]));
  return (point) => {
    const line = lines.get(point);
    if (!line) return;
    const fact = (name: string): string => String(points.get(`arriving.${line}.${name}`).value);
    const manner = (fact("driven") || "properly") as Manner;
    const had = owed.had({ way: fact("way"), authorised: fact("authority") === "given", seenMs: Number(fact("seen")) });
    const { warningMs, lacked } = had;
    const disobeyed = manner !== "properly" && manner !== "at-caution";
    let verdict: Arrival["verdict"] = "unwarned";
    if (!lacked) verdict = "warned";
    else if (manner === "at-caution") verdict = "cautioned";
    else if (had.dark) verdict = "dark";
    else if (disobeyed && !had.shortened) verdict = "disobeyed";

    const paragraph = lacked && paragraphOf(site, lacked.rule);
    const failed = faults.recent.filter(({ endedAt }) => verdict === "unwarned" && scene.now - endedAt < BEARS_MS);
    const cause = [
      `${lacked?.text}${paragraph ? `, so ¶${paragraph} was not met` : ""}`,
      CAUSES[manner],
      disobeyed && had.shortened ? "even so, the warning should have begun sooner" : "",
      failed.length > 0 ? `the faults were ${failed.map(({ target, kind }) => `${target} ${kind}`).join(", ")}` : "",
    ]
      .filter(Boolean)
      .join("; ");
    const beyondDefence = verdict === "unwarned" ? had.beyondDefence?.(disobeyed) : undefined;
    scene.arrivals.push({
      line,
      t: scene.now,
      warningMs,
      verdict,
      ...(lacked && { cause }),
      ...(beyondDefence && { beyondDefence }),
    });
    rule.check(verdict !== "unwarned", `the ${line} train came unwarned: ${cause}`);
  };
}
