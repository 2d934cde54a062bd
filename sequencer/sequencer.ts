import { gates } from "./kinds/gates.js";
import { halfBarriers } from "./kinds/half-barriers.js";
import { interlockedGates } from "./kinds/interlocked-gates.js";
import { keyed } from "./kinds/keyed.js";
import { locallyMonitored } from "./kinds/locally-monitored.js";
import { signalled } from "./kinds/signalled/signalled.js";
import { signs } from "./kinds/signs.js";
import { stopLights } from "./kinds/stop-lights.js";
import { Alarm } from "./parts/alarms.js";
import { clearNotices, createDemands, type Demands } from "./parts/demands.js";
import { createInputs } from "./parts/inputs.js";
import type { Kind, Watched } from "./parts/kind.js";
import { createPanel, soundAlarms } from "./parts/panel.js";
import type { Gate } from "./parts/road/gates.js";
import { createMaintenance } from "./parts/road/maintenance.js";
import type { Detectors } from "./parts/road/obstacles.js";
import type { Road } from "./parts/road/road.js";
import type { Settings } from "./parts/settings.js";
import type { Line } from "./parts/track/line.js";
import { Key, type Tracks } from "./parts/track/way.js";

/** Every way of working a crossing. */
export const KINDS = {
  signalled,
  keyed,
  gates,
  signs,
  "half-barriers": halfBarriers,
  "locally-monitored": locallyMonitored,
  "interlocked-gates": interlockedGates,
  "stop-lights": stopLights,
};

export type KindName = keyof typeof KINDS;
export type SettingsOf<Name extends KindName> = Parameters<(typeof KINDS)[Name]["create"]>[0];
export type CrossingOf<Name extends KindName> = ReturnType<(typeof KINDS)[Name]["create"]>;
export type MemoryOf<Name extends KindName> = ReturnType<NonNullable<(typeof KINDS)[Name]["remember"]>>;

/** The parts that a crossing of any kind may have. Code that serves every kind asks for a part, never for the kind. */
export interface Parts extends Partial<Road>, Tracks {
  readonly lines?: readonly Line[];
  readonly gates?: readonly Gate[];
  readonly detectors?: Detectors;
}

/** One crossing's rules and state. Write `inputs`, call `step`, then read `demands` and `panel`. */
export interface Sequencer<Crossing = Parts, Own = Settings, Memory = unknown>
  extends Omit<Watched<Crossing, Own, Memory>, "crossing"> {
  readonly name: KindName;
  readonly kind: Kind<Crossing, Own, Memory>;
  readonly crossing: Crossing;
  readonly demands: Demands;
}

export function createSequencer(name: KindName, settings: Settings): Sequencer {
  const kind: Kind<Parts, Settings> = KINDS[name];
  return {
    name,
    kind,
    settings,
    inputs: createInputs(settings),
    crossing: kind.create(settings),
    demands: createDemands(),
    memory: kind.remember?.(settings),
    maintenance: createMaintenance(settings),
    panel: createPanel(),
  };
}

/** `Alarm.key` if the maintenance key was on when a train came, or has been on for too long. */
function keyAlarm({ crossing, settings, maintenance }: Sequencer, elapsedMs: number): number {
  maintenance.keyOnMs = crossing.key === Key.off ? 0 : Math.min(maintenance.keyOnMs + elapsedMs, settings.keyLeftOnMs);
  return crossing.key === Key.leftOn || maintenance.keyOnMs === settings.keyLeftOnMs ? Alarm.key : 0;
}

/** Takes the crossing on by `elapsedMs`. It allocates nothing. */
export function step(sequencer: Sequencer, elapsedMs: number): void {
  const { kind, settings, inputs, demands } = sequencer;
  clearNotices(demands);
  kind.step(sequencer.crossing, settings, inputs, elapsedMs, demands);
  const key = inputs.maintenanceKey || sequencer.maintenance.keyOnMs ? keyAlarm(sequencer, elapsedMs) : 0;
  soundAlarms(sequencer.panel, settings, inputs, demands, key | kind.indicate(sequencer, elapsedMs));
}
