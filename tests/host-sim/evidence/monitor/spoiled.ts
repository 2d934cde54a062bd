/** Ways to spoil a trace. Points that match stop changing after `from`, or change `ms` later. */
const frozen =
  (points, from = 0) =>
  ({ t, point }) =>
    t <= from || !points.test(point);
const moved =
  (points, ms, from = 0) =>
  (event) =>
    event.t <= from || !points.test(event.point) || { ...event, t: event.t + ms };
const whole = () => true;
const event = (t, point, value) => [{ t, point, value }];

const LOWERED = "0s route up set; 1s press lower";
const CLEARED = `${LOWERED}; 35s press clear`;
const SILENT = frozen(/buzzer/);
const STUCK = "1s press lower; 30s fault track.up.crossing stuck; 35s switch local on; 36s switch maintenance on";

const TRAIN = "1s train up 60m; 100s end";
const TWO = "0s train up; 38s train down; 100s end";
const DARK = "0s fault road.south-left.red-a dead; 0s fault road.south-left.red-b dead";
const BEYOND = "1s train up 30mph 60m; 2m10s halt up; 5m end";
const ANGLES = /angle$/;
const LIGHTS = /amber$|red-.$/;

/** Each is a rule, a site, what goes wrong, a run in which the rule holds, an edit of its trace and any events to add. */
export const SPOILED = [
  [
    "release-sections-clear",
    "colthrop",
    "an occupied crossing",
    `${CLEARED}; 40s end`,
    whole,
    event(30_000, "track.up.crossing", "occupied"),
  ],
  [
    "raise-sections-clear",
    "colthrop",
    "an override with no key",
    `${STUCK}; 160s press raise at local; 165s end`,
    frozen(/maintenance/),
  ],
  [
    "raise-sections-clear",
    "colthrop",
    "an override too soon",
    `${STUCK}; 160s press raise at local; 165s end`,
    moved(/^track/, 20_000),
  ],
  [
    "raise-sections-clear",
    "colthrop",
    "a rise as the section clears",
    `${LOWERED}; 2s train up; 35s press clear; 100s end`,
    moved(/angle$/, -1500, 60_000),
  ],
  [
    "fresh-look",
    "reigate",
    "a signal that clears again by itself",
    `${LOWERED}; 35s gust barrier.north-left 2s; 45s press lower; 50s end`,
    frozen(/^button/, 40_000),
  ],
  [
    "auto-raise",
    "egham",
    "a raise that does not stay due",
    "0s route up set; 0s route down set; 2s train up; 32s press clear; 40s route down cancel; 3m end",
    frozen(/angle$/, 60_000),
  ],
  [
    "auto-lower",
    "egham",
    "no amber at the top of a rise",
    "0s route up set; 2s train up; 32s press clear; 97s route down set; +0s train down; 110s end",
    frozen(/amber$/, 60_000),
  ],
  [
    "nothing-silent",
    "egham",
    "a silent overrun",
    "0s switch auto-lower off; 0s train up 100mph unbraked; 50s end",
    SILENT,
  ],
  [
    "nothing-silent",
    "egham",
    "a train held in silence",
    "0s route up set; 1s press stop; 5s train up; 10s end",
    SILENT,
  ],
  ["nothing-silent", "colthrop", "sections out of order", "1s fault track.up.exit stuck; 5s end", SILENT],
  ["strike-in", "balnamore", "a late amber", TRAIN, moved(/amber$/, 300)],
  ["warning-time", "balnamore", "26 s of warning", TRAIN, moved(/reached$|arrived$/, -4000)],
  [
    "warning-time",
    "balnamore",
    "a break in the warning",
    TRAIN,
    ({ t, point, value }) => t < 12_000 || t > 14_000 || value === "off" || !LIGHTS.test(point),
  ],
  [
    "warning-time",
    "balnamore",
    "a following train that is hidden",
    "0s train up; 50s train up; 100s end",
    frozen(LIGHTS, 48_000),
  ],
  ["warning-time", "wallingford", "a white with no warning", TRAIN, frozen(LIGHTS)],
  ["warning-before-descent", "lissue", "an early fall with no dark signal", TRAIN, moved(ANGLES, -2000)],
  [
    "raise-train-inside",
    "lissue",
    "a rise in front of a train",
    TRAIN,
    whole,
    event(33_000, "barrier.north-left.angle", 1),
  ],
  [
    "kept-raised",
    "balnamore",
    "a departing train that closes the road",
    TRAIN,
    whole,
    event(55_000, "road.north-left.amber", "on"),
  ],
  ["auto-raise", "lissue", "barriers that stay down", TRAIN, frozen(ANGLES, 35_000)],
  ["sounders-until-rising", "lissue", "sounders that stop before 45°", TRAIN, moved(/^sounder/, -2000, 35_000)],
  ["sounders-until-rising", "balnamore", "sounders that run on", TRAIN, moved(/^sounder/, 2000, 30_000)],
  ["rise-time", "lissue", "a barrier that never reaches the top", TRAIN, frozen(/north-left.angle$/, 47_000)],
  [
    "slow-rise-reds",
    "balnamore",
    "reds that stay out",
    "1s train up 60m; 30s fault barrier.north-left slow; 60s end",
    ({ t, point, value }) => t < 40_000 || value === "off" || !LIGHTS.test(point),
  ],
  ["another-train", "lissue", "a road that is open for 5 s", TRAIN, whole, event(50_000, "count.down.struck", 1)],
  ["warble", "lissue", "no change of warble", TWO, frozen(/^warble/)],
  ["dark-signal", "balnamore", "barriers that wait their usual time", `${DARK}; ${TRAIN}`, moved(ANGLES, 3000)],
  [
    "dark-signal",
    "wallingford",
    "barriers that come down",
    `${DARK}; ${TRAIN}`,
    whole,
    event(10_000, "barrier.north-left.angle", 81),
  ],
  ["both-down-first", "balnamore", "a rise with one barrier stuck", TRAIN, frozen(/north-left.angle$/, 12_000)],
  ["fault-closes-road", "lissue", "barriers that hold", "1s fault node.control off; 25s end", frozen(ANGLES)],
  ["fault-closes-road", "lissue", "barriers that hold with no power", "1s fault power off; 15s end", frozen(ANGLES)],
  [
    "alarm-not-raised",
    "balnamore",
    "an alarm after 4 minutes",
    "1s fault track.crossing stuck; 4m end",
    frozen(/not-raised/),
  ],
  ["arrival", "balnamore", "26 s of warning", TRAIN, moved(/arrived$/, -4000)],
  [
    "arrival",
    "egham",
    "a train with the barriers up",
    "0s route up set; 2s train up; 32s press clear; 2m end",
    frozen(ANGLES),
  ],
  ["stays-beyond", "lissue", "no alarm", BEYOND, frozen(/^alarm/)],
  ["doubt-closes", "lissue", "a road that stays open", BEYOND, frozen(/amber$|red-.$|angle$/, 150_000)],
  [
    "doubt-closes",
    "lissue",
    "a train that is lost from the outer section",
    "1s fault track.up.outer stuck; 10s repair track.up.outer; 30s end",
    frozen(/amber$|red-.$|angle$/),
  ],
  [
    "barrier-alarm-stands",
    "wallingford",
    "an alarm that goes with the train",
    "0s fault barrier.north-left jammed; 1s train up 60m; 3m end",
    whole,
    event(150_000, "alarm.barrier", "off"),
  ],
  [
    "gate-across-rails",
    "dunmere",
    "no alarm",
    "0s switch key-west on; 1s press lower; 35s press clear; 40s end",
    frozen(/^alarm/),
  ],
  [
    "power-loss-holds",
    "wallingford",
    "a barrier that goes on down",
    "1s train up 60m; 12s fault power off; 15s repair power; 30s end",
    whole,
    event(25_000, "barrier.north-left.angle", 10),
  ],
  [
    "reds-rest",
    "balnamore",
    "reds that go out for a second",
    "1s train up 60m; 30s fault barrier.north-left slow; 60s end",
    ({ t, point, value }) => t < 43_000 || t > 44_500 || value === "off" || !LIGHTS.test(point),
  ],
  ["nothing-silent", "foxfield", "a key left on in silence", "1s switch maintenance on; 11m end", frozen(/^alarm/)],
  [
    "nothing-silent",
    "balnamore",
    "a blind treadle in silence",
    `0s fault treadle.up.strike-in blind; ${TRAIN}`,
    frozen(/^alarm/),
  ],
  [
    "auto-raise",
    "open-crossing",
    "lights that stay on",
    "1s train up 30m; 100s end",
    whole,
    event(54_000, "road.north-left.amber", "on"),
  ],
  ["green-proved", "footpath", "a green that stays", TRAIN, frozen(/green$/)],
  ["arrival", "footpath", "a green that goes out late", TRAIN, moved(/green$/, 5000)],
  ["red-shows", "footpath", "a red that is late", TRAIN, moved(/red$/, 1000)],
  ["green-returns", "footpath", "a green that never comes back", TRAIN, frozen(/green$/, 20_000)],
  [
    "lights-out",
    "footpath",
    "a red that never times out",
    "1s train up 60m; 20s halt up; 4m end",
    frozen(/red$/, 20_000),
  ],
  [
    "release-unobstructed",
    "obstacle-detection",
    "an obstacle as the signal clears",
    `${LOWERED}; 40s end`,
    whole,
    event(24_000, "obstacle", "on"),
  ],
  [
    "way-out",
    "obstacle-detection",
    "an obstacle as the right barriers start",
    "1s press lower; 30s end",
    whole,
    event(5000, "obstacle", "on"),
  ],
  ["white-shows", "wallingford", "no white", TRAIN, frozen(/white$/)],
  ["white-proved", "wallingford", "a white before the barriers move", TRAIN, moved(/white$/, -2000)],
  [
    "white-proved",
    "wallingford",
    "a white without the mains",
    "1s train up 60m; 20s fault mains off; 25s end",
    frozen(/white$/, 15_000),
  ],
  ["driver-red", "wallingford", "a red beside the white", TRAIN, frozen(/\.red$/)],
  [
    "time-out",
    "wallingford",
    "a white that goes out late",
    "1s train up 60m; 15s halt up; 4m end",
    moved(/white$/, 10_000, 60_000),
  ],
  [
    "local-working",
    "balnamore",
    "a 'raise' that is ignored",
    "1s switch local on; 2s press lower at local; 30s press raise at local; 35s end",
    frozen(ANGLES, 25_000),
  ],
];
