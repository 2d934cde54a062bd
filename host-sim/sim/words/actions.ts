/** Something done to the crossing. Times are in milliseconds, lengths in metres and speeds in metres a second. */
export type Action =
  | { readonly do: "press"; readonly button: string; readonly at: string }
  | { readonly do: "switch"; readonly name: string; readonly on: boolean }
  | { readonly do: "route"; readonly line: string; readonly set: boolean }
  | TrainAction
  | {
      readonly do: "halt" | "resume" | "reverse" | "return" | "divide" | "hand-signal" | "plunger";
      readonly line: string;
    }
  | { readonly do: "obstacle"; readonly on: boolean }
  | { readonly do: "reset"; readonly section: string }
  | { readonly do: "gate"; readonly gate: string; readonly move: "unlock" | "for-train" | "for-road" | "lock" }
  | { readonly do: "gust"; readonly barrier: string; readonly ms: number }
  | { readonly do: "fault"; readonly target: string; readonly kind: string }
  | { readonly do: "repair"; readonly target: string }
  | { readonly do: "swap"; readonly node: string; readonly other: string }
  | { readonly do: "replace"; readonly node: string }
  | { readonly do: "console"; readonly node: string; readonly text: string };

export interface TrainAction {
  readonly do: "train";
  readonly line: string;
  readonly speed: number;
  readonly length: number;
  readonly unbraked: boolean;
  readonly wrongWay?: boolean;
}

export interface Expectation {
  readonly do: "expect";
  readonly point: string;
  readonly value: string | number;
  readonly withinMs: number;
  /** The value must hold for the whole of `withinMs`, and not merely be reached in it. */
  readonly throughout?: true;
}

/** One timed line of a scenario. */
export interface Step {
  readonly t: number;
  readonly line: number;
  /** The action as it was written. */
  readonly text: string;
  readonly action: Action | Expectation;
}

/** What, with the site and the actions, fixes a run exactly. */
export interface Conditions {
  readonly seed: number;
  /** The time at 0s, in milliseconds since 1970. */
  readonly startMs: number;
  /** Each node's tick counter at 0s, if it is not to be the time since the node booted. */
  readonly uptimeMs?: number;
  /** How long each scan keeps a node's processor busy, if not `DEFAULT_SCAN_MS`. */
  readonly scanMs?: number;
}

/** The budget for a mean scan on the chip, which `npm run bench` measures against. */
export const DEFAULT_SCAN_MS = 5;

/** Noon on 1 June 2026, in British Summer Time. */
export const DEFAULT_CONDITIONS: Conditions = { seed: 1, startMs: Date.UTC(2026, 5, 1, 11) };

export interface Scenario extends Conditions {
  readonly file: string;
  /** The comment lines at the top of the file. */
  readonly description: string;
  readonly steps: readonly Step[];
  readonly endMs: number;
  /** With no `end` line, the run goes on past `endMs` until every `within` and `for` is settled. */
  readonly explicitEnd: boolean;
}
