import { Alarm, QUIET_ALARMS } from "./alarms.js";
import type { Demands } from "./demands.js";
import type { Inputs } from "./inputs.js";
import { Phase } from "./road/closure.js";
import type { Settings } from "./settings.js";

/** What the control point shows. Nothing here feeds back into the working of the crossing. */
export interface Panel {
  raised: boolean;
  lowered: boolean;
  reds: boolean;
  cctv: boolean;
  /** The `Alarm` bits whose cause stands. */
  alarms: number;
  /** The `Alarm` bits that are sounding the buzzer. */
  unacknowledged: number;
}

export function createPanel(): Panel {
  return { raised: false, lowered: false, reds: false, cctv: false, alarms: 0, unacknowledged: 0 };
}

/** Adds the alarms that any crossing can have. 'Acknowledge' silences the buzzer and leaves the indication. */
export function soundAlarms(panel: Panel, settings: Settings, inputs: Inputs, demands: Demands, alarms: number): void {
  alarms |= inputs.otherAlarms;
  if (!inputs.mains) alarms |= Alarm.mains;
  if (inputs.selfTestFailed) alarms |= Alarm.selfTest;
  if (demands.phase === Phase.failed) alarms |= Alarm.node;
  // An irregular passage has no lasting cause. It shows until it is acknowledged or the next closure begins.
  const noted = demands.acknowledged || demands.amber;
  if (demands.irregularPassage || (panel.alarms & Alarm.irregular && !noted)) alarms |= Alarm.irregular;

  const fresh = alarms & ~panel.alarms & (settings.audibleAlarms | ~QUIET_ALARMS);
  panel.unacknowledged = (demands.acknowledged ? 0 : panel.unacknowledged & alarms) | fresh;
  panel.alarms = alarms;
}
