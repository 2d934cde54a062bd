import { Alarm } from "../../sequencer/parts/alarms.js";
import { type Board, SCAN_MS } from "./board.js";
import { Health, TOLERATED } from "./frames.js";
import { PeerLink } from "./peer-link.js";
import { eraseTurn, type Role } from "./role.js";
import { Demand, FAIL_SAFE, PROCEED } from "./signals.js";
import type { StoredSite } from "./site-store.js";
import type { Point } from "./wiring.js";

/** Any node but the control node: it obeys the demands that it believes, and shows red lights when there are none. */
export class PeerRole implements Role {
  readonly link: PeerLink;
  demands: number = FAIL_SAFE;
  indications = 0;
  alarms: number = Alarm.node;
  following = false;
  mayErase = false;
  private shifted = false;

  constructor(
    private readonly board: Board,
    private readonly site: StoredSite,
    inputs: readonly Point[],
  ) {
    const pressCloses = inputs.map(({ kind }) => !!kind.button && !kind.inverted);
    this.link = new PeerLink(board.bus, site.check, site.node, pressCloses, board.crc32);
  }

  contactChanged(input: number, closed: number): void {
    this.link.contactChanged(input, closed);
  }

  decide(stamp: number, elapsedMs: number, health: number, wantsErase: boolean): void {
    const link = this.link;
    link.receive(stamp, elapsedMs);
    // However brief this node's fault, the control node must learn of it before the reds here go out again.
    if (health & ~TOLERATED) link.unlink();
    this.demands = link.linked ? link.demands : FAIL_SAFE;
    // Site data of format 1 may be shared with a control node on the first release, which asks for no permit.
    if (this.demands & PROCEED && this.site.data.format === 1) this.demands |= Demand.permit;
    this.indications = link.linked ? link.indications : 0;
    this.alarms = link.linked ? link.alarms : Alarm.node;
    // One or two lost frames only delay a flash. Any more, and this node keeps the time itself.
    this.following = link.linked && link.silentMs < SCAN_MS * 2.5;

    // A scan that falls during a broadcast is so late in the cycle that its answer could run into the next node's.
    // Clocks drift slowly, so the scan is moved half a cycle earlier well before that happens.
    const late = link.reader.midFrame;
    // Noise can look like a broadcast, and the move can then land on a real one. So it is tried again, every other scan.
    this.shifted = late && !this.shifted;
    if (this.shifted) this.board.rescheduleScan(SCAN_MS / 2);

    this.mayErase = false;
    if (late || !link.polled) return;
    this.mayErase = wantsErase && (this.demands & Demand.idle) !== 0 && eraseTurn(link.controlStamp, this.site.node);
    link.answer(stamp, this.mayErase ? health | Health.erasing : health);
  }

  resumeAfter(stalledMs: number): void {
    this.link.resumeAfter(stalledMs);
  }
}
