import type { NodeParts } from "../bookkeeper.js";
import type { Recorder } from "../journal/recorder.js";
import type { ServiceFaults } from "../journal/service-faults.js";
import type { FarEnd } from "../remote/answerer.js";
import type { ConsolePorts, CoreView, RemotePorts, Requests } from "../vital/ports.js";
import { Demand, redsForFault } from "../vital/signals.js";

/** The node, as its console sees it. */
export interface Context extends NodeParts {
  readonly board: ConsolePorts & RemotePorts;
  readonly vital: Omit<Requests, "wantedStall" | "hasten">;
  /** Why there is no core. */
  readonly problem: string;
  readonly faults: ServiceFaults;
  /** The uptime at which the firmware started. */
  readonly startMs: number;
  /** Work that stalls the processor. The node does it, and clears this, once it is safe to. */
  job: (() => void) | undefined;
  /** When a node without site data next tries to read it. An upload stops that: its data waits for `restart`. */
  rereadAtMs: number;
  /** Turns every output off, stops this node for good, and serves a rig on the console's lead. */
  becomeRig(commissioned: boolean): void;
}

/** Site data that is on its way into the spare slot. */
export interface Upload {
  readonly slot: number;
  readonly generation: number;
  readonly node: string;
  readonly length: number;
  readonly check: number;
  next: number;
}

/** What lasts from one command to the next. */
export interface Session {
  upload: Upload | undefined;
  /** Where the reply goes, if that is over the bus. */
  readonly far?: FarEnd;
}

export interface Request {
  readonly context: Context;
  /** The command's first word, and the words after its whole name. */
  readonly command: string;
  readonly args: readonly string[];
  readonly json: boolean;
  readonly session: Session;
}

/** Yielded to end a scan's work. */
export const PAUSE = "";
export type Pause = typeof PAUSE;
/** Work that is done a piece in each scan. It yields text to send. */
export type Reply<Result = void> = Generator<string, Result>;
/** A list that is found a piece in each scan. */
export type Items<Item> = Iterable<Item | Pause>;

/** Thrown to refuse a command. It is not an Error, whose frozen prototype cannot take a `name`. */
export class Refused {
  constructor(
    readonly error: string,
    readonly message: string,
  ) {}
}

export function line(text: string): string {
  return `${text}\r\n`;
}

/** One line of JSON. Its lists are sent item by item, so that the whole is never in memory. */
export function* jsonReply(
  { command }: Request,
  fields: object,
  lists: Record<string, Items<unknown>> = {},
  last?: () => object,
): Reply {
  yield JSON.stringify({ ok: true, command, ...fields }).slice(0, -1);
  for (const name in lists) {
    let comma = "";
    yield `,"${name}":[`;
    for (const item of lists[name]) {
      yield item === PAUSE ? PAUSE : comma + JSON.stringify(item);
      if (item !== PAUSE) comma = ",";
    }
    yield "]";
  }
  yield line(last ? `,${JSON.stringify(last()).slice(1)}` : "}");
}

/** A short reply, in whichever form was asked for. */
export function* say(request: Request, fields: object, ...lines: string[]): Reply {
  if (request.json) yield* jsonReply(request, fields);
  else for (const text of lines) yield line(text);
}

/** Prints a list for people, and returns its length. */
export function* printEach<Item>(items: Items<Item>, print: (item: Item) => string): Reply<number> {
  let count = 0;
  for (const item of items) {
    yield item === PAUSE ? PAUSE : line(print(item as Item));
    if (item !== PAUSE) count++;
  }
  return count;
}

export function duration(ms: number): string {
  const seconds = Math.floor(ms / 1000);
  if (seconds < 120) return `${seconds} s`;
  if (seconds < 7200) return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
  const hours = Math.floor(seconds / 3600);
  return hours < 48 ? `${hours} h ${Math.floor(seconds / 60) % 60} min` : `${Math.floor(hours / 24)} days`;
}

/** The `index`th argument as a whole number, or `fallback` if it was left out. */
export function numberArg({ args }: Request, index: number, name: string, max: number, fallback?: number): number {
  const word = args[index];
  if (word === undefined && fallback !== undefined) return fallback;
  if (!/^\d{1,10}$/.test(word ?? "") || Number(word) > max) {
    throw new Refused("usage", `${name} must be a whole number from 0 to ${max}.`);
  }
  return Number(word);
}

/** The parts of a node that has site data. */
export function commissioned({ core, recorder, problem }: Context): { core: CoreView; recorder: Recorder } {
  if (core && recorder) return { core, recorder };
  throw new Refused("no-site", `This node is not commissioned: ${problem}.`);
}

/** Refuses unless the key is on and no train is about. `strictly` also refuses while the reds show for a fault. */
export function needPermission({ board, vital, core }: Context, strictly = false): void {
  if (!board.maintenanceKey()) throw new Refused("key", "Turn this node's maintenance key on first.");
  if (strictly ? (core?.demands ?? 0) & Demand.idle : vital.clear()) return;
  if (strictly && (!core || redsForFault(core.demands))) {
    throw new Refused("busy", "This node is in fail-safe, so it can test nothing. Type why, and mend that first.");
  }
  throw new Refused("busy", "The crossing is in use. Wait until the road is open, with no route set or train about.");
}
