/** Site data, bus frames and journals carry these bits: add only at the end. */
export enum Alarm {
  dislocation = 1 << 0,
  mains = 1 << 1,
  reds = 1 << 2,
  slowRaise = 1 << 3,
  node = 1 << 4,
  /** A barrier is not where it should be, or its contacts contradict each other. */
  barrier = 1 << 5,
  gate = 1 << 6,
  irregular = 1 << 7,
  overrun = 1 << 8,
  /** A train vanished from detection, or a signal is not proved at Danger when it should be. */
  railway = 1 << 9,
  lamp = 1 << 10,
  descentTime = 1 << 11,
  longClosure = 1 << 12,
  /** Some node has failed a self-test. */
  selfTest = 1 << 13,
  /** Track sections have occupied or cleared in an order that no train could make. */
  sequence = 1 << 14,
  /** The road or a train is held until the operator acts. */
  waiting = 1 << 15,
  /** A keyholder has raised the barriers over a section that still reads occupied. */
  override = 1 << 16,
  /** At a crossing worked by the train, the barriers have not been shown raised for too long. */
  notRaised = 1 << 17,
  /** The maintenance key has been left on. */
  key = 1 << 18,
  /** A treadle and its section disagree, or the trains counted in and out do. */
  treadle = 1 << 19,
  /** A train reached the crossing section with less warning than the Order allows. */
  shortWarning = 1 << 20,
  /** The two channels read something differently, or the checker has found something wrong. */
  channels = 1 << 21,
  /** The two contacts of a button or a key disagree, or 'crossing clear' or a plunger is held in. */
  button = 1 << 22,
  /** The obstacle detectors find the crossing obstructed, and it has not cleared. */
  obstacle = 1 << 23,
  /** An obstacle detector has failed, has missed a train, or disagrees with the other. */
  detector = 1 << 24,
}

/** These hold neither the road nor a train, so they sound the buzzer only where the Order says. */
export const QUIET_ALARMS = Alarm.mains | Alarm.lamp | Alarm.descentTime;
