import { InputError } from "../base/text/input-error.js";
import { type Profile, profileOf, REFERENCE } from "../site/boards/profile.js";
import type { Site } from "../site/site.js";
import { type Row, schedule } from "../site/wiring/schedule.js";
import { RELAYS, terminalAt, terminalName, WAYS } from "../site/wiring/terminals.js";

/** One end of a wire. An end with no node is on the equipment. */
export interface End {
  readonly node?: string;
  readonly name: string;
  /** For a load, the node whose case it is wired from. */
  readonly beside?: string;
}

/** The terminals of one way, one relay or the hold feed, by their names without its number. */
export type Terminals = (name: string) => End;

/** The boards in one node's case. Ways, relays and hold feeds are handed out in turn, from as many lamp boards as that takes. */
export class Cabinet {
  readonly rows: readonly Row[];
  readonly points: readonly Row[];
  /** The node's board, unless it is built from ours alone. */
  readonly readyMade: Profile | undefined;
  readonly links: string[] = [];
  readonly used = { ways: 0, relays: 0, holds: 0 };

  constructor(
    site: Site,
    readonly node: string,
  ) {
    this.rows = schedule(site, node);
    this.points = this.rows.filter(({ setBy }) => setBy !== "firmware");
    const profile = profileOf(site, node);
    this.readyMade = profile === REFERENCE ? undefined : profile;
    if (this.readyMade && profile.pinout.heartbeat === undefined) {
      throw new InputError(
        `${site.name}: node ${node} is a ${this.readyMade.title} with no heartbeat relay, so none of our boards goes with it. wigwag wiring lists its terminals.`,
      );
    }
    const stray = this.readyMade ? undefined : this.points.find((row) => !terminalAt(row));
    if (stray) {
      throw new InputError(
        `${site.name}: ${stray.point} is on ${stray.pin}, which has no terminal on our boards. Give it an expander's pin, such as x0.a3.`,
      );
    }
  }

  /** The number of each I/O board, which is that of its expander. */
  get ioBoards(): number[] {
    return this.readyMade ? [] : [...new Set(this.points.map(({ pin }) => Number(pin[1])))];
  }

  get lampBoards(): number {
    const { ways, relays, holds } = this.used;
    return Math.ceil(Math.max(ways / WAYS, relays / RELAYS, holds));
  }

  main = (name: string): End => ({ node: this.node, name: terminalName("main", "", name) });
  io = (board: number, name: string): End => ({ node: this.node, name: terminalName("io", board, name) });
  lamp = (board: number, name: string): End => ({ node: this.node, name: terminalName("lamp", board, name) });
  /** A terminal of the ready-made board. */
  theirs = (name: string): End => ({ node: this.node, name: `board/${name}` });

  endOf(row: Row): End {
    return this.readyMade ? this.theirs(row.pin) : { node: this.node, name: terminalAt(row) as string };
  }

  /** The other side of each input's contact. */
  get sense(): End {
    return this.readyMade ? this.theirs("inputs' common") : this.main("SENSE");
  }

  /** `fallback` is where the way's link goes, if it has one. */
  way(fallback: string | undefined): Terminals {
    const taken = this.used.ways++;
    const [board, way] = [Math.floor(taken / WAYS), (taken % WAYS) + 1];
    if (fallback) this.links.push(`lamp${board}: way ${way} to ${fallback}`);
    return (name) => this.lamp(board, `${name} ${way}`);
  }

  relay(): Terminals {
    const taken = this.used.relays++;
    const [board, relay] = [Math.floor(taken / RELAYS), (taken % RELAYS) + 1];
    return (name) => this.lamp(board, name === "COIL" ? `COIL ${relay}` : `RLY${relay} ${name}`);
  }

  holdFeed(): Terminals {
    const board = this.used.holds++;
    return (name) => this.lamp(board, name);
  }
}
