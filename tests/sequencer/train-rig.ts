import { Rig, SETTLE_MS, TIMED } from "./rig.js";

export const CLEAR_MS = TIMED.sectionClearMs;
export const CLOSED = "reds sounders";
export const FALLING = "reds sounders lowerLeft";
export const RISING = "reds sounders raise";
/** The sections that an up train meets at a single track, and at a double one. */
const SINGLE = { approach: "up", crossing: "crossing", beyond: "down" };
const DOUBLE = { approach: "up", crossing: "up.crossing", beyond: "up.exit" };

export class Crossing extends Rig {
  constructor(site, changes = {}) {
    super(site, { ...TIMED, ...changes });
    this.way = this.settings.strikeInTracks === 1 ? SINGLE : DOUBLE;
  }

  /** Occupies (+) and clears (-) sections in turn, and waits. `up` and `down` are the approaches; a comma joins those of one step. */
  move(moves) {
    for (const step of moves.split(" ")) {
      for (const move of /^\d/.test(step) ? [] : step.split(",")) {
        const [line, section = "approach"] = (this.way[move.slice(1)] ?? move.slice(1)).split(".");
        if (line === "crossing") this.inputs.track.crossing = move[0] === "+";
        else this.each.lines[line === "up" ? 0 : 1][section] = move[0] === "+";
      }
      this.wait(/^\d/.test(step) ? +step : 0);
    }
    return this;
  }

  /** From the amber until the barriers are told to fall. */
  warn() {
    return this.wait(this.settings.amberMs)
      .wait(this.settings.redBeforeDescentMs - 1)
      .wait(1);
  }

  land() {
    return this.barriers("low").wait(7000).barriers("down").wait(SETTLE_MS);
  }

  rise() {
    return this.barriers("low").wait(SETTLE_MS).barriers("high").barriers("up");
  }

  /** Takes an up train from its approach until it counts as clear of the crossing. */
  pass() {
    return this.move(`+crossing +beyond -approach 500 -crossing ${CLEAR_MS}`);
  }

  local(button) {
    return this.set({ local: true }).press(button, 1);
  }
}

/** Half barriers start by falling, and rise once they are down. */
export function open(site, changes = {}) {
  const rig = new Crossing(site, changes).recover();
  return rig.road === "" ? rig : rig.land().rise();
}

export const closed = (site, changes = {}) => open(site, changes).move("+approach").warn().land();
/** An up train has passed, and is going away with the road open behind it. */
export const behind = (site) => closed(site).pass().rise();
