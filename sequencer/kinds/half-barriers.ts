import type { Kind } from "../parts/kind.js";
import { type Buttons, obeyOperator, panelOrLocal } from "../parts/operator/operator.js";
import { Refusal } from "../parts/refusal.js";
import { enter, Phase } from "../parts/road/closure.js";
import { watchNodes } from "../parts/road/road.js";
import { createMonitoring, indicateTrainWorked, type Monitoring } from "../parts/train-worked/alarms.js";
import {
  closeRoad,
  createTrainWorked,
  lowerByHand,
  openRoad,
  proveCrossing,
  raiseByHand,
  signalDark,
  TRAIN_WORKED_LIMITS,
  type TrainWorked,
  type TrainWorkedSettings,
  workRoad,
} from "../parts/train-worked/train-worked.js";

const BUTTONS: Buttons<TrainWorked, TrainWorkedSettings> = {
  pointRefusal: panelOrLocal,
  lower: lowerByHand,
  raise: (crossing, settings, inputs, demands) =>
    signalDark(crossing) ? Refusal.redsNotProved : raiseByHand(crossing, settings, inputs, demands),
  clear: () => Refusal.none,
};

/** Lets the barriers fall with no more warning than the reds have already given. */
function letFall({ closure }: TrainWorked): void {
  if (closure.phase === Phase.lowered) return;
  enter(closure, Phase.loweringLeft);
  closure.sounding = true;
}

/** Half barriers, worked by the train. No signal protects them, so every doubt closes the road. */
export const halfBarriers: Kind<TrainWorked, TrainWorkedSettings, Monitoring> = {
  limits: TRAIN_WORKED_LIMITS,
  create: createTrainWorked,

  step(crossing, settings, inputs, elapsedMs, demands) {
    proveCrossing(crossing, settings, inputs, elapsedMs);
    // Each node lets its own barrier go during a failure, so a failure always ends with both on their way down.
    if (watchNodes(crossing, settings, inputs, elapsedMs)) letFall(crossing);
    // A barrier that has lost its hold would only fall again, so it is not raised until there is a reason to try.
    if (crossing.closure.phase === Phase.drooped) crossing.keptDown = true;
    obeyOperator(BUTTONS, crossing, settings, inputs, demands);

    const dark = signalDark(crossing) && crossing.closure.phase !== Phase.failed;
    if (dark) letFall(crossing);
    else if (crossing.trainDue || crossing.keptDown) closeRoad(crossing, settings);
    else openRoad(crossing, settings, inputs);

    // A barrier that has lost its hold would be a third of the way down before the amber ended.
    const slipping = crossing.closure.phase === Phase.amber && crossing.risingMs === 0 && !crossing.barriers.allUp;
    if (slipping) enter(crossing.closure, Phase.warning);

    workRoad(crossing, settings, inputs, demands);
    demands.drop = dark && demands.phase === Phase.loweringLeft;
  },

  remember: createMonitoring,
  indicate: indicateTrainWorked,
};
