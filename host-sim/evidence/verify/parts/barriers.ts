import { bitsOf } from "../../../../sequencer/parts/inputs.js";
import { Phase } from "../../../../sequencer/parts/road/closure.js";
import { isLeft } from "../../../site/site.js";
import { type BarrierGroup, type Event, type Part, type Rig, withBits } from "../explore/model.js";

/** Where a barrier is, as far as its four cams can tell. */
export const Zone = { down: 0, ajar: 1, low: 2, high: 3, up: 4 } as const;
export const CONTACTS = ["down-contact", "off-down-contact", "angle-contact", "up-contact"];

const ZONE_WORDS = ["down", "just off down", "below the reds-out angle", "above the reds-out angle", "fully raised"];

type Flag = { readonly on: boolean };

interface Group extends BarrierGroup {
  readonly left: boolean;
  /** `seated`: the down contact is made, or has been open for less than the wind time. */
  readonly state: { zone: number; seated: boolean };
  readonly bits: number;
  readonly stuckOn: readonly Flag[];
  readonly stuckOff: readonly Flag[];
  readonly dislocated: Flag;
  readonly lifted: Flag;
  readonly sagging: Flag;
}

function reads(group: Group, contact: number, made: boolean): boolean {
  return (made || group.stuckOn[contact].on) && !group.stuckOff[contact].on;
}

/** The barriers. A driven one moves at any speed or not at all, which covers slow and jammed machines. */
export class Barriers implements Part {
  readonly state: object;
  readonly events: Event[] = [];
  /** What is really so in this scan, and is read by the down contacts. "Seated" allows for a gust that is shorter than the wind time. */
  leftDown = false;
  allDown = false;
  leftSeated = false;
  allSeated = false;
  /** Some barrier of that hand has further to fall. */
  leftAloft = false;
  rightAloft = false;
  /** Some barrier is below the reds-out angle; and one of those that are has contacts that can show it. */
  anyLow = false;
  plainlyLow = false;
  /** Some barrier is fully raised; and one of those that are has an up contact that can show it. */
  anyUp = false;
  plainlyUp = false;
  allUp = false;
  dislocated = false;
  private sensed = -1;
  private readonly groups: readonly Group[];

  constructor(
    private readonly rig: Rig,
    /** They also fall by their own weight during a failure. */
    private readonly gravity = false,
  ) {
    this.groups = (rig.pass.barriers ?? []).map((group) => this.createGroup(group));
    this.state = this.groups.map((group) => group.state);
    for (const group of this.groups) this.addMoves(group);
    for (const group of rig.pass.riseTogether ? [this.groups] : this.groups.map((one) => [one])) this.addRises(group);
  }

  sense(): void {
    // Most scans find the barriers as the last one did.
    let situation = this.rig.faultsOn();
    for (const { state } of this.groups) situation = 16 * situation + 2 * state.zone + Number(state.seated);
    if (situation === this.sensed) return;
    this.sensed = situation;
    this.leftDown = this.allDown = this.leftSeated = this.allSeated = this.allUp = true;
    this.leftAloft =
      this.rightAloft =
      this.anyLow =
      this.plainlyLow =
      this.anyUp =
      this.plainlyUp =
      this.dislocated =
        false;
    for (const group of this.groups) {
      const { state } = group;
      const { zone, seated: wasSeated } = state;
      const madeDown = reads(group, 0, zone === Zone.down);
      state.seated = madeDown || (state.seated && zone < Zone.high && group.rises.includes(Zone.ajar));
      if (state.seated !== wasSeated) this.sensed = -1;
      const contacts = this.rig.inputs.barriers;
      contacts.down = withBits(contacts.down, group.bits, madeDown);
      contacts.seated = withBits(contacts.seated, group.bits, state.seated);
      contacts.offDown = withBits(contacts.offDown, group.bits, reads(group, 1, zone >= Zone.low));
      contacts.high = withBits(contacts.high, group.bits, reads(group, 2, zone >= Zone.high));
      contacts.up = withBits(contacts.up, group.bits, reads(group, 3, zone === Zone.up));
      contacts.intact = withBits(contacts.intact, group.bits, !group.dislocated.on);
      // Between the two lowest cams only the down contact can tell, and the boom is still across the road.
      const lowered = zone === Zone.down || (zone === Zone.ajar && madeDown);
      const down = lowered && madeDown && !group.dislocated.on;
      const seated = down || (state.seated && !madeDown && !group.dislocated.on);
      this.anyUp ||= zone === Zone.up;
      this.plainlyUp ||= zone === Zone.up && !group.stuckOff[3].on;
      this.allUp &&= zone === Zone.up;
      this.dislocated ||= group.dislocated.on;
      this.allDown &&= down;
      this.allSeated &&= seated;
      this.anyLow ||= zone < Zone.high;
      this.plainlyLow ||= zone < Zone.low || (zone === Zone.low && !group.stuckOn[2].on);
      if (group.left) {
        this.leftDown &&= down;
        this.leftSeated &&= seated;
        this.leftAloft ||= !lowered;
      } else {
        this.rightAloft ||= !lowered;
      }
    }
  }

  judge(): void {}

  recovered(): boolean {
    return this.groups.every((group) => group.state.zone === Zone.up);
  }

  private createGroup(group: BarrierGroup): Group {
    const { rig } = this;
    const target = `barrier.${group.ids[0]}`;
    return {
      ids: group.ids,
      falls: group.falls,
      rises: group.rises,
      left: isLeft(group.ids[0]),
      state: { zone: Zone.up, seated: false },
      bits: bitsOf(rig.site.equipment.barriers.map((id) => group.ids.includes(id))),
      stuckOn: CONTACTS.map((contact) => rig.fault(`${target}.${contact}`, "stuck-on")),
      stuckOff: CONTACTS.map((contact) => rig.fault(`${target}.${contact}`, "stuck-off")),
      dislocated: rig.fault(target, "dislocated"),
      lifted: rig.fault(target, "lifted"),
      sagging: rig.fault(target, "sagging"),
    };
  }

  private add(groups: readonly Group[], zone: number, how: string, helps: boolean, when: () => boolean): void {
    const ids = groups.flatMap((group) => group.ids);
    const { redsOutAngle } = this.rig.site.settings;
    const angle = [0, 3, Math.round((5 + redsOutAngle) / 2), redsOutAngle + 5, 82][zone];
    const rising = how === "raised" || how === "lifted";
    const move = (): void => {
      for (const { state } of groups) state.zone = rising ? Math.max(zone, state.zone) : zone;
    };
    const gust = { say: [`gust barrier.${ids[0]} 1h`], thenMs: 100 };
    const lull = { say: [`gust barrier.${ids[0]} 1ms`] };
    const cue = { blown: gust, "let fall": lull }[how] ?? { barriers: ids, angle, rising };
    this.events.push({
      text: `${ids.length > 1 ? "barriers" : "barrier"} ${ids.join(", ")} ${how}: now ${ZONE_WORDS[zone]}`,
      helps,
      cue,
      when,
      stages: [move],
    });
  }

  private addMoves(group: Group): void {
    const { demands, site, pass } = this.rig;
    const { state } = group;
    const driven = (): boolean =>
      (group.left ? demands.lowerLeft : demands.lowerRight) || (this.gravity && demands.phase === Phase.failed);
    for (const zone of group.falls) {
      const next = (): boolean => group.falls.find((below) => below < state.zone) === zone;
      this.add([group], zone, "lowered", true, () => driven() && next());
      if (pass.faults.some((fault) => fault[1] === "sagging")) {
        this.add([group], zone, "sagged", false, () => group.sagging.on && next());
      }
    }
    if (!group.rises.includes(Zone.ajar)) return;
    for (const zone of group.rises) {
      this.add([group], zone, "lifted", false, () => group.lifted.on && state.zone === zone - 1);
    }
    this.add([group], Zone.ajar, "blown", false, () => state.zone === Zone.down);
    this.add([group], Zone.down, "let fall", false, () => state.zone === Zone.ajar);
    const unseat = (): void => {
      state.seated = false;
    };
    this.events.push({
      text: `barrier ${group.ids.join(", ")} has been off its down contact for the wind time`,
      helps: true,
      cue: { say: [], thenMs: site.settings.wind + 200 },
      when: () => state.seated && !reads(group, 0, state.zone === Zone.down),
      stages: [unseat],
    });
  }

  private addRises(groups: readonly Group[]): void {
    const rises = groups[0]?.rises ?? [];
    for (const zone of rises) {
      const next = (): boolean => {
        let lowest: number = Zone.up;
        for (const { state } of groups) lowest = Math.min(lowest, state.zone);
        return rises.find((above) => above > lowest) === zone;
      };
      const right = groups.every(({ left }) => !left);
      const { demands } = this.rig;
      this.add(groups, zone, "raised", true, () => (demands.raise || (right && demands.raiseRight)) && next());
    }
  }
}
