import { inputKind } from "../../../runtime/site/point-names.js";
import { alarmNames, controlPoints, indicatorNames, panelNames, switchNames } from "../../site/site.js";
import type { Contact } from "./feeds.js";
import type { Stage } from "./stage.js";
import type { Wiring } from "./wiring.js";

export const PRESS_MS = 200;

/** A button that can stick. Returns what presses it. */
export function pushButton(stage: Stage, point: string, contact: Contact): () => void {
  const update = (): void => {
    const pressed = release.pending || faults.has("stuck");
    stage.set(point, pressed ? "pressed" : "released");
    contact(pressed);
  };
  const release = stage.agenda.appointment(update);
  const faults = stage.watch(point, update);
  update();
  return () => {
    release.after(PRESS_MS);
    update();
  };
}

/** The buttons, keys, switches and indicators at the control points, and the mains. */
export class Controls {
  private readonly buttons = new Map<string, () => void>();
  private readonly switches = new Map<string, Contact>();
  private readonly keyBack: Contact | undefined;

  constructor(
    private readonly stage: Stage,
    private readonly wiring: Wiring,
  ) {
    const { site } = stage;
    this.keyBack = this.backOf("switch.maintenance");
    Object.entries(controlPoints(site)).forEach(([point, buttons], index) => {
      for (const name of buttons.map((button) => `button.${point}.${button}`))
        this.buttons.set(name, pushButton(stage, name, this.control(name)));
      for (const name of point === "local" ? [] : indicatorNames(site)) {
        wiring.lamp(`indicator.${point}.${name}`, `${panelNames(site)[index]}.${name}`);
      }
    });
    for (const name of alarmNames(site)) wiring.lamp(`alarm.${name}`, `alarm.${name}`);
    for (const name of switchNames(site)) {
      const point = name.startsWith("key-") ? `key.${name.slice("key-".length)}.on` : `switch.${name}`;
      this.switches.set(name, name === "maintenance" ? (on) => this.turnMaintenanceKeys(on) : this.control(point));
      this.turn(name, name.startsWith("auto-"));
    }

    const available = wiring.sensor("mains.available");
    const update = (): void => available(supplies.every((supply) => !supply.has("off")));
    const supplies = [stage.watch("mains", update), stage.watch("power", update)];
    update();
  }

  press(point: string, button: string): void {
    this.buttons.get(`button.${point}.${button}`)?.();
  }

  turn(name: string, on: boolean): void {
    this.stage.set(`switch.${name}`, on ? "on" : "off");
    this.switches.get(name)?.(on);
  }

  private turnMaintenanceKeys(on: boolean): void {
    for (const chip of this.wiring.chips) chip.keyTurned = on;
    this.keyBack?.(!on);
  }

  /** A control whose contact opens when it is worked, if that is the safe way for its wire to fail. */
  private control(point: string): Contact {
    const contact = this.wiring.contact(point);
    const opens = inputKind(point)?.inverted === true;
    const back = this.backOf(point);
    return (worked) => {
      contact(worked !== opens);
      back?.(!worked);
    };
  }

  /** The second contact of a control that grants something, which opens as the first closes. */
  private backOf(point: string): Contact | undefined {
    return this.wiring.has(`${point}-back`) ? this.wiring.contact(`${point}-back`) : undefined;
  }
}
