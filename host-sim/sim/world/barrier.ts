import { usualName } from "../../site/names.js";
import type { Appointment } from "./agenda.js";
import type { Contact, Feed } from "./feeds.js";
import { holdMagnet } from "./hold-magnet.js";
import type { Faults, Stage } from "./stage.js";
import type { Wiring } from "./wiring.js";

const RAISED = 82;
const DOWN_CONTACT = 2;
const OFF_DOWN_CONTACT = 5;
const SLOW_FACTOR = 2.5;
const BY_HAND_MS_PER_DEGREE = 50;
const SAG_MS_PER_DEGREE = 500;

/** A barrier machine with its boom and cam contacts. It holds where it is unless it is driven, forced or let go. */
export class Barrier {
  /** In whole degrees. */
  angle = RAISED;
  /** 1 rising, -1 falling or 0, and the time that each degree takes. */
  private direction = 0;
  private stepMs = 0;
  /** The angle to fall back to after a gust, while one is blowing. */
  private restAngle: number | undefined;
  private readonly msPerDegree: number;
  private readonly point: string;
  private readonly gustPoint: string;
  /** Its drive down, or if it falls by gravity, what holds it up. */
  private readonly lower: Feed | undefined;
  private readonly hold: Feed | undefined;
  private readonly raise: Feed;
  /** The second switch, which is in series with every drive, where there is one. */
  private readonly enable: Feed;
  private readonly faults: Faults;
  private readonly contacts: Record<"down" | "offDown" | "high" | "up" | "intact", Contact>;
  private readonly nextDegree: Appointment;
  private readonly lull: Appointment;

  constructor(
    private readonly stage: Stage,
    wiring: Wiring,
    id: string,
  ) {
    const name = `barrier.${id}`;
    this.point = `${name}.angle`;
    this.gustPoint = `gust.${id}`;
    this.msPerDegree =
      (stage.site.world.barrierTravel / RAISED) * stage.random(usualName(stage.site, name)).between(0.95, 1.05);
    this.raise = wiring.feed(`${name}.raise`, () => this.move());
    const second = (point: string): Feed => (wiring.has(point) ? wiring.feed(point, () => this.move()) : { on: true });
    this.enable = second(`${name}.enable`);
    if (wiring.has(`${name}.hold`))
      this.hold = holdMagnet(stage, wiring, `${name}.hold`, second(`${name}.hold-enable`), () => this.move());
    else this.lower = wiring.feed(`${name}.lower`, () => this.move());
    wiring.lamp(`${name}.lamps`, `${name}.lamps`);
    this.contacts = {
      down: wiring.contact(`${name}.down-contact`, true),
      offDown: wiring.contact(`${name}.off-down-contact`, true),
      high: wiring.contact(`${name}.angle-contact`, true),
      up: wiring.contact(`${name}.up-contact`, true),
      intact: wiring.contact(`${name}.intact`),
    };
    this.faults = stage.watch(name, () => this.moveTo(this.angle));
    this.nextDegree = stage.agenda.appointment(() => {
      this.endGust();
      this.nextDegree.after(this.stepMs);
      this.moveTo(this.angle + this.direction);
    });
    this.lull = stage.agenda.appointment(() => {
      const angle = this.restAngle ?? this.angle;
      this.endGust();
      this.moveTo(angle);
    });
    this.moveTo(RAISED);
  }

  get down(): boolean {
    return this.angle <= DOWN_CONTACT;
  }

  /** Lifts a lowered barrier just off its down contact. */
  gust(ms: number): void {
    if (!this.down && this.restAngle === undefined) {
      this.stage.note("the gust does nothing, as the barrier is not lowered");
      return;
    }
    this.restAngle ??= this.angle;
    this.stage.set(this.gustPoint, "on");
    this.lull.after(ms);
    this.moveTo(DOWN_CONTACT + 1);
  }

  private endGust(): void {
    if (this.restAngle !== undefined) this.stage.set(this.gustPoint, "off");
    this.restAngle = undefined;
  }

  private moveTo(angle: number): void {
    const { contacts } = this;
    this.angle = angle;
    this.stage.set(this.point, angle);
    contacts.down(this.down);
    contacts.offDown(angle >= OFF_DOWN_CONTACT);
    contacts.high(angle >= this.stage.site.settings.redsOutAngle);
    contacts.up(angle >= RAISED);
    contacts.intact(!this.faults.has("dislocated"));
    this.move();
  }

  private move(): void {
    const { faults } = this;
    let direction = this.enable.on ? Number(this.raise.on) - Number(this.lower?.on ?? false) : 0;
    if (direction === 0 && this.hold?.on === false) direction = -1;
    let stepMs = faults.has("slow") ? this.msPerDegree * SLOW_FACTOR : this.msPerDegree;
    if (direction === 0 && faults.has("sagging")) [direction, stepMs] = [-1, SAG_MS_PER_DEGREE];
    if (faults.has("jammed") || (this.restAngle !== undefined && direction < 0)) direction = 0;
    if (faults.has("lifted")) [direction, stepMs] = [1, BY_HAND_MS_PER_DEGREE];
    // The machine's own limit switches.
    if (this.angle + direction > RAISED || this.angle + direction < 0) direction = 0;
    if (direction === this.direction && stepMs === this.stepMs) return;
    this.direction = direction;
    this.stepMs = stepMs;
    // An angle is rounded to the nearest degree, so it first changes after half of one.
    if (direction === 0) this.nextDegree.cancel();
    else this.nextDegree.after(stepMs / 2);
  }
}
