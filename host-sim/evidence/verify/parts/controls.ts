import { controlPoints, keyedPoints, type Site, switchNames } from "../../../site/site.js";
import { always, type Event, type Part, type Rig } from "../explore/model.js";

type ButtonName = "lower" | "raise" | "clear" | "stop";
export const Press = { lower: 1, raise: 2, clear: 4, stop: 8 } as const;

const switchesOf = ({ ends }: Site): string[] => [
  "local",
  "auto-lower",
  "auto-raise",
  "remote-danger",
  "line-open",
  `key-${ends[0]}`,
  `key-${ends[1]}`,
  "maintenance",
];

export const workedSwitches = (site: Site): string[] => switchNames(site).filter((name) => name !== "maintenance");

/** Where a switch stands when a pass begins. */
function startsOn(name: string): boolean {
  return name.startsWith("auto-") || name.startsWith("key-");
}

/** The buttons, switches and keys, and an operator who may work any of them at any moment. */
export class Controls implements Part {
  readonly state: { readonly on: boolean[]; readonly down: number[] };
  readonly events: Event[] = [];
  /** For one scan: the `Press` bits that are fresh and should be obeyed, at each control point. */
  readonly fresh = [0, 0];
  /** For one scan: 'stop' is held at a point that is in use. */
  stopped = false;
  /** For one scan: a fresh 'raise' at the crossing itself, with the maintenance key on. */
  sealedRaise = false;
  private readonly fingers = [0, 0];
  private readonly stuck: { point: number; bit: number; fault: { readonly on: boolean } }[] = [];
  private readonly keyed: boolean;
  private readonly mainsOff: { readonly on: boolean };

  constructor(private readonly rig: Rig) {
    const { site, pass } = rig;
    const fitted = switchNames(site);
    const switches = switchesOf(site);
    const on = switches.map((name) => fitted.includes(name) && (startsOn(name) || pass.on?.includes(name) === true));
    on[switches.indexOf("auto-raise")] ||= site.settings.autoRaise;
    this.state = { on, down: [0, 0] };
    this.keyed = keyedPoints(site).length > 0;
    this.mainsOff = rig.fault("mains", "off");
    for (const name of pass.switches) for (const to of [true, false]) this.addSwitch(name, to);
    if (pass.visits) this.addVisit();
    if (pass.on?.includes("maintenance")) this.addFreshTurn();
    Object.entries(controlPoints(site)).forEach(([place, buttons], point) => {
      if (place === "local" && !pass.switches.includes("local") && !on[0]) return;
      for (const button of buttons) if (button in Press) this.addButton(place, point, button as ButtonName);
    });
  }

  sense(): void {
    const { inputs } = this.rig;
    const { on, down } = this.state;
    inputs.local = on[0];
    inputs.autoLower = on[1];
    inputs.autoRaise = on[2];
    inputs.remoteDanger = on[3];
    inputs.lineOpen = on[4];
    inputs.maintenanceKey = on[7];
    inputs.mains = !this.mainsOff.on;
    this.stopped = false;
    for (let point = 0; point < 2; point++) {
      let held = this.fingers[point];
      for (const stuck of this.stuck) if (stuck.point === point && stuck.fault.on) held |= stuck.bit;
      const inUse = this.keyed ? on[5 + point] : inputs.local === (point === 1);
      this.fresh[point] = inUse ? held & ~down[point] : 0;
      this.stopped ||= inUse && (held & Press.stop) !== 0;
      down[point] = held;
    }
    const { points } = inputs;
    points.keyOn = Number(on[5]) + 2 * Number(on[6]);
    points.lower = this.heldAt(Press.lower);
    points.raise = this.heldAt(Press.raise);
    points.clear = this.heldAt(Press.clear);
    points.stop = this.heldAt(Press.stop);
    if (this.stopped) this.fresh.fill(0);
    this.sealedRaise =
      this.rig.key.fresh && ((this.keyed ? this.fresh[0] | this.fresh[1] : this.fresh[1]) & Press.raise) !== 0;
  }

  judge(): void {}

  /** A bit for each control point at which a button is held. */
  private heldAt(button: number): number {
    return (this.state.down[0] & button ? 1 : 0) | (this.state.down[1] & button ? 2 : 0);
  }

  private addSwitch(name: string, to: boolean): void {
    const { on } = this.state;
    const index = switchesOf(this.rig.site).indexOf(name);
    const text = `switch ${name} ${to ? "on" : "off"}`;
    const turn = (): void => {
      on[index] = to;
      if (name === "maintenance") this.rig.key.fresh = to;
    };
    this.events.push({ text, helps: true, cue: { say: [text] }, when: () => on[index] !== to, stages: [turn] });
  }

  private addFreshTurn(): void {
    const steps = ["switch maintenance off", "switch maintenance on"];
    const stages = [false, true].map((to) => (): void => {
      this.state.on[7] = this.rig.key.fresh = to;
    });
    const cue = { inTurn: steps.map((step) => [step]), gapMs: 500 };
    this.events.push({ text: steps.join(", "), helps: true, cue, when: always, stages });
  }

  private addVisit(): void {
    const stage = (local: boolean, fingers: number) => (): void => {
      this.state.on[0] = local;
      this.fingers[1] = fingers;
    };
    const steps = ["switch local on", "press raise at local", "switch local off"];
    const cue = { inTurn: steps.map((step) => [step]), gapMs: 500 };
    const stages = [stage(true, 0), stage(true, Press.raise), stage(false, 0)];
    this.events.push({ text: steps.join(", "), helps: true, cue, when: always, stages });
  }

  private addButton(place: string, point: number, button: ButtonName): void {
    const bit = Press[button];
    const text = place === "panel" ? `press ${button}` : `press ${button} at ${place}`;
    const push = (): void => {
      this.fingers[point] |= bit;
    };
    const letGo = (): void => {
      this.fingers[point] &= ~bit;
    };
    this.events.push({ text, helps: true, cue: { say: [text] }, when: always, stages: [push, letGo] });
    const target = `button.${place}.${button}`;
    if (this.rig.pass.faults.some((fault) => fault[0] === target)) {
      this.stuck.push({ point, bit, fault: this.rig.fault(target, "stuck") });
    }
  }
}
