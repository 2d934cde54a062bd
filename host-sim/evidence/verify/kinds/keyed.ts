import type { Kind } from "../explore/model.js";
import { Barriers } from "../parts/barriers.js";
import { Controls } from "../parts/controls.js";
import { Road } from "../parts/road.js";
import { RoadSignals } from "../parts/road-signals.js";
import { SingleLine, singleLineFaults } from "../parts/single-line.js";
import { WhiteLights } from "../parts/white-lights.js";
import { detectionPasses, faultPasses, LIFTING_ABSTRACTIONS, liftingPasses, overridePasses, plain } from "./lifting.js";

/** Full barriers, worked by the train's crew from a keyed point at each end. */
export const keyed: Kind = {
  passes: (site) =>
    liftingPasses(site, [
      { ...plain(site), title: "Two trains, either way", trains: { single: 2 } },
      ...detectionPasses(site, "crossing"),
      ...overridePasses(site, ["crossing"]),
      ...singleLineFaults(site).flatMap((fault) => faultPasses(site, fault)),
    ]),
  parts(rig) {
    const controls = new Controls(rig);
    const barriers = new Barriers(rig);
    const signals = new RoadSignals(rig, barriers);
    const road = new Road(rig, controls, barriers, signals, true);
    const line = new SingleLine(rig);
    return [controls, barriers, signals, road, line, new WhiteLights(rig, road, barriers, controls, line)];
  },
  unread: ({ holder }, { gates }) => (gates as readonly object[]).includes(holder),
  recovery: "road-reopens",
  abstractions: [
    ...LIFTING_ABSTRACTIONS,
    "At most two trains run at once, and both go the same way. Neither sets back.",
    "A train stands while several sections are down together. It moves while any one is.",
  ],
};
