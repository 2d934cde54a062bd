/** What `wigwag verify` proves, wherever the site has the equipment. */
export const PROPERTIES = {
  "release-when-down": "No signal is released unless every barrier is down and the reds show",
  "release-after-clear": "No signal is released without 'crossing clear', pressed since the barriers were down",
  "release-after-look":
    "With no 'crossing clear', no release without 'lower', pressed since the closed road was last in doubt",
  "release-unobstructed":
    "No signal clears unless every obstacle detector is healthy, was not clear before the scan, and has read clear for the scan's time with the barriers down. None stays off over an obstacle that no train explains",
  "way-out": "No right-hand barrier starts down while a detector reports an obstacle, but under local control",
  "release-line-clear":
    "No signal at Danger is released while a section between it and the far side of the road reads occupied",
  "release-gates-locked":
    "No signal is released unless every gate is set and locked for the train, and held so by the electric lock",
  "opposing-signals": "On one track, no signal is released while the other is off, or has a train inside it",
  "release-permitted": "No signal is released without its route, under local control, or against remote Danger",
  "stays-back": "A signal that anything has put back under its release stays back, until it is released afresh",
  "raise-signal-off": "No raise while a signal is off Danger",
  "raise-approach-locked": "No raise until a signalled train has passed or has had time to stop",
  "raise-train-inside": "No raise with a train on the crossing, or between its signal and the crossing",
  "override-sealed":
    "No raise over an occupied section but a keyholder's, at the crossing, with a key turned since the last train came, once it has read so for the approach-lock time",
  "raise-wait": "No raise after a white light until the train has passed or the wait has run",
  "red-before-descent": "No descent until the reds and sounders have run, unbroken, for the Order's time",
  "left-before-right": "No right-hand barrier descends until the left-hand ones are down",
  "descent-ordered": "No descent but for 'lower' or automatic lowering: none for an overrun, a fault or a restart",
  "overrun-reds": "An overrun lights the reds at once",
  "reds-until-rising": "The reds go out only once every barrier has risen to the reds-out angle",
  "white-proved": "No white light without barriers down, 'crossing clear' at that end, a red in each signal, and power",
  "train-warned":
    "Every train has the warning, unbroken, from its strike-in until it is past, its driver is held by a red, or stop lights have timed out",
  "strike-in":
    "A train that strikes in on a clear section, a wheel on a treadle and a plunger each start the warning at once",
  "reds-under-train": "The reds show whenever a train is on the crossing section",
  "road-closes": "While a train is due, nothing holds back the closing of the road",
  "another-train":
    "No raise begins, and no green comes back, with a train so near its strike-in that the road would not get its time",
  "fall-warned": "No half barrier falls before the Order's red time, but for a dark road signal or a failure",
  "both-down-first": "Once half barriers have started down, neither rises until both have reached the ground",
  "dark-signal": "Once a road signal is found dark, half barriers fall and stay down, and others do not leave the top",
  "drivers-white":
    "No white light without a red in each signal, the mains and the barriers on their way down, nor, until its wait is over, to a train that has lacked its warning or called at a station",
  "green-proved":
    "No green shows with a train due, a section or treadle not clear, local control taken, or a node failed",
  "lights-out": "Stop lights go out only once there has been no green for the time-out",
  "fail-safe": "While a node has failed, nothing is driven, released or indicated, and any reds show",
  "gates-held":
    "The gates are not freed with a signal off, an approach lock running or a train inside, but by the maintenance key after the approach-lock time",
  "gates-held-for-climb":
    "The gates are not freed, but by the maintenance key, until a climbing train has cleared the summit",
  "gates-proved": "No indication unless every gate is proved, and really is, set and locked for the train",
  "irregular-passage": "A train that passes without its hand signal or its gates is warned of",
  "checker-alone":
    "Whatever the first channel demands, the checker keeps the road closed for a train, and lets none through a road that is open or obstructed",
  "checker-never-hinders":
    "With no fault, the checker withholds nothing that the sequencer asks for, and never warns alone",
  "assertions-hold": "None of the sequencer's own assertions, which would trip the node, ever fails",
  "road-reopens": "From every state, once faults are repaired and trains have gone, the operator can reopen the road",
  recovers: "From every state, once faults are repaired and trains have gone, normal working can be resumed",
} as const;

/** The failures that look like safe working. Nothing else is excused. */
export const ASSUMPTIONS = {
  "unseen-entry":
    "A train does not come inside unnoticed (into a blind section, or behind another in the same section) and then lie wholly in a blind section at a raise.",
  "seen-late":
    "A train that detection has missed or given up does not come into view after the signal has cleared for another, and so get taken for that one.",
  "blind-under-tail":
    "The crossing section does not stay blind under a train for the whole time that a section takes to clear, just when the sections on each side read as they do after a passage.",
  "freed-like-a-passage":
    "A crossing section that is stuck occupied does not come free just when other trains make the sections on each side read as they do after a passage.",
  "unseen-too-long":
    "A train does not stand in a blind section, or between two treadles, for the whole approach-lock time, after which it may be given up.",
  "forgotten-by-restart":
    "The control node does not restart while a train lies unseen in a blind section, on a single line or with the barriers raised.",
  "sets-back":
    "A train that has passed does not set back from the far approach before the memory of its direction has lapsed.",
  "far-approach-stuck":
    "With no treadle to feel it, a train does not come the other way while the section that the last one left by is stuck occupied, before that memory has lapsed.",
  "blind-strike-in":
    "The only detector that can start a train's warning is not blind as it strikes in, nor is the approach under one that has timed out there.",
  "within-the-gap":
    "With treadles alone, a train does not strike in so soon after the last wheel of another that the two are counted as one.",
  "false-strike-out":
    "With treadles alone, the strike-out is not worked while a train is due by a wire that breaks and mends, or by the last wheels of a train ahead that had stood astride it.",
  "blind-on-summit": "The summit section does not go blind under a climbing train.",
  "up-contact-lies": "A barrier that a driver watches does not stall at the top with its up contact stuck off.",
  "keyholder-looks":
    "Whoever overrides a failed section with the maintenance key has seen that no train is in it, or is about to be.",
  "two-contacts-lie":
    "A gate's two position contacts, or its two lock contacts, are not both wrong at once in the way that reads as set and locked, or as set for the road.",
  "angle-contact-lies":
    "A barrier does not lag below the reds-out angle while its angle contact, which has not yet contradicted the others, is stuck on.",
} as const;

export type Property = keyof typeof PROPERTIES;
export type Assumption = keyof typeof ASSUMPTIONS;

/** What was checked, what had to be assumed, and the first property to be broken. */
export class Judge {
  readonly checks = new Map<Property, { count: number }>();
  readonly assumed = new Set<Assumption>();
  broken: Property | undefined;

  constructor(private readonly refused: readonly Assumption[]) {}

  /** Gives the function to call, with whether the property holds, in each scan that puts it to the test. */
  property(name: Property): (holds: boolean) => void {
    const checks = this.checks.get(name) ?? { count: 0 };
    this.checks.set(name, checks);
    return (holds) => {
      checks.count++;
      if (!holds) this.broken ??= name;
    };
  }

  /** Whether a breach may be put down to this assumption. Only those that are really needed get reported. */
  excuses(name: Assumption | undefined): boolean {
    if (name === undefined || this.refused.includes(name)) return false;
    this.assumed.add(name);
    return true;
  }
}
