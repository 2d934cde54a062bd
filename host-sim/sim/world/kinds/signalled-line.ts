import { type Site, sectionNames, signalledBothWays } from "../../../site/site.js";
import type { Appointment } from "../agenda.js";
import type { Contact, Feed } from "../feeds.js";
import type { Faults, Stage } from "../stage.js";
import { spans, Track } from "../track.js";
import { type Layout, type Line, type Train, Trains } from "../trains.js";
import type { Wiring } from "../wiring.js";
import { truePositions } from "./true-positions.js";

/** After a train has taken a route, the interlocking needs this long before it can set it again. */
const ROUTE_RELEASE_MS = 1000;

/** A line with its sections, its protecting signal, and the railway's interlocking behind that signal. */
class SignalledLine implements Line {
  readonly trains: Trains;
  private routeCalled = false;
  private proceed = false;
  private readonly release: Feed;
  private readonly route: Contact;
  private readonly atDanger: Contact;
  private readonly faults: Faults;
  private readonly routeRelease: Appointment;

  constructor(
    private readonly stage: Stage,
    wiring: Wiring,
    private readonly line: string,
    layout: Layout,
    track: Track,
  ) {
    this.trains = new Trains(stage, line, layout, track, this);
    this.release = wiring.feed(`signal.${line}.release`, () => this.update());
    this.route = wiring.sensor(`route.${line}.set`);
    this.atDanger = wiring.sensor(`signal.${line}.at-danger`);
    this.faults = stage.watch(`signal.${line}.danger-contact`, () => this.update());
    this.routeRelease = stage.agenda.appointment(() => this.update());
    this.update();
  }

  setRoute(set: boolean): void {
    this.routeCalled = set;
    this.update();
  }

  stopPoint(train: Train): number {
    const { signal } = this.trains.layout;
    if (train.front >= signal) return Infinity;
    // A driver who has seen proceed may be unable to stop, and so keeps that authority until the train stands.
    train.authorised = this.proceed || (train.authorised && train.speed > 0 && !train.unbraked);
    return this.proceed ? Infinity : signal;
  }

  passedSignal(): void {
    this.routeRelease.after(ROUTE_RELEASE_MS);
    this.setRoute(false);
  }

  private update(): void {
    const routeSet = this.routeCalled && !this.routeRelease.pending;
    this.proceed = routeSet && this.release.on;
    this.stage.set(`route.${this.line}`, routeSet ? "set" : "none");
    this.stage.set(`signal.${this.line}`, this.proceed ? "proceed" : "danger");
    this.route(routeSet);
    this.atDanger(!this.proceed && !this.faults.has("stuck-off"));
  }
}

/** On one track, a train leaves through the overrun section and the approach of the other signal. */
function layoutOf(site: Site, line: string): Layout {
  const { approach, overrun, crossing, exit } = site.world;
  const other = site.equipment.lines.find((name) => name !== line);
  const climbs = line === site.equipment.lines[0];
  const roadFrom = approach + overrun;
  const roadTo = roadFrom + crossing;
  const beyond: Record<string, number> = signalledBothWays(site)
    ? { crossing: roadTo, [`${other}.overrun`]: roadTo + overrun, [`${other}.approach`]: roadTo + roadFrom }
    : { [`${line}.crossing`]: roadTo, [`${line}.exit`]: roadTo + exit };
  const summit = site.order.summit ? { summit: roadTo + roadFrom + exit } : undefined;
  const sections = spans({
    [`${line}.approach`]: approach,
    [`${line}.overrun`]: roadFrom,
    ...beyond,
    ...(climbs && summit),
  });
  // A train that comes down is first seen on the summit, before its own approach.
  if (summit && !climbs) sections.unshift({ name: "summit", from: -exit, to: 0 });
  const seen = [site.order.overrun ? [approach] : [], []] as const;
  return { signal: approach, held: approach, roadFrom, roadTo, end: sections[sections.length - 1].to, sections, seen };
}

export function signalledLines(stage: Stage, wiring: Wiring): Line[] {
  const { site } = stage;
  const wires = sectionNames(site).map((name) => [name, name] as const);
  const track = new Track(stage, wiring, wires);
  const lines = site.equipment.lines.map((line) => new SignalledLine(stage, wiring, line, layoutOf(site, line), track));
  if (signalledBothWays(site)) track.watch = truePositions(stage, [lines[0].trains, lines[1].trains]);
  return lines;
}
