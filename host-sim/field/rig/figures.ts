import { ERASE_MAX_MS } from "../../../runtime/vital/board.js";

/** Egham's control node on the model of the chip, as docs/xs.md gives it. The erase is only what we allow for. */
export const MODELLED = { meanScanMs: 4.6, worstScanMs: 7.4, leastFreeBytes: 113_388, slowestEraseMs: ERASE_MAX_MS };

const tenths = (value: number): number => Math.round(value * 10) / 10;

class Times {
  count = 0;
  private sum = 0;
  private most = 0;

  add(ms: number): void {
    this.count++;
    this.sum += ms;
    this.most = Math.max(this.most, ms);
  }

  get mean(): number | null {
    return this.count > 0 ? tenths(this.sum / this.count) : null;
  }

  get worst(): number | null {
    return this.count > 0 ? tenths(this.most) : null;
  }
}

export interface RigReport {
  readonly board: Record<keyof typeof MODELLED, number | null> & { readonly scans: number; readonly erases: number };
  readonly modelled: typeof MODELLED;
  readonly lead: {
    /** A scan's round trip, less the time that the board was at work. */
    readonly meanDelayMs: number | null;
    readonly worstDelayMs: number | null;
    /** Questions that had to be asked again. */
    readonly repeats: number;
    /** How far the railway fell behind real time, in all, by waiting for the lead or for this computer. */
    readonly waitedMs: number;
  };
}

/** What is measured while a board is a rig. */
export class Figures {
  readonly scans = new Times();
  readonly erases = new Times();
  readonly delays = new Times();
  leastFreeBytes: number | null = null;
  repeats = 0;
  waitedMs = 0;

  report(): RigReport {
    const { scans, erases, delays, leastFreeBytes, repeats } = this;
    return {
      board: {
        meanScanMs: scans.mean,
        worstScanMs: scans.worst,
        leastFreeBytes,
        slowestEraseMs: erases.worst,
        scans: scans.count,
        erases: erases.count,
      },
      modelled: MODELLED,
      lead: { meanDelayMs: delays.mean, worstDelayMs: delays.worst, repeats, waitedMs: Math.round(this.waitedMs) },
    };
  }
}
