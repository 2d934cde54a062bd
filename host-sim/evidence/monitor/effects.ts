/** What a fault can disturb. A rule that is not about safety lists the effects that can excuse a breach of it. */
export type Effect =
  | "amber"
  | "red"
  | "green"
  | "sounder"
  | "pedestrian"
  | "barrier-lamp"
  | "floodlight"
  | "drive"
  | "contact"
  | "detector"
  | "track"
  | "signal"
  | "control"
  | "mains"
  | "indicator"
  | "buzzer"
  | "driver-lamp"
  | "gate"
  | "gate-lamp"
  | "clock"
  | "link"
  | "test"
  | "restart";

/** How a fault bears on the nodes: it stops one, it stops one at once however brief it is, it may, or it cannot. */
export type Threat = "failure" | "sudden" | "possible" | "none";

type Row = readonly [fault: RegExp, threat: Threat, ...effects: Effect[]];

const WORKING: readonly Effect[] = [
  ...([
    "amber",
    "red",
    "green",
    "sounder",
    "pedestrian",
    "barrier-lamp",
    "floodlight",
    "drive",
    "contact",
    "track",
  ] as const),
  ...(["signal", "control", "mains", "indicator", "buzzer", "driver-lamp", "gate", "gate-lamp", "detector"] as const),
];

/** The first row that matches `TARGET KIND` counts. A fault that matches none excuses nothing. */
const ROWS: readonly Row[] = [
  [/^(node\.\S+ (crash|hang)|expander\.\S+ reset|board\.\S+ changed)$/, "sudden", "restart"],
  [/^(node\.\S+ slow|bus noisy)$/, "possible", "link"],
  [/^(relay\.\S+ welded|flasher\.|input\.echo\.)/, "none"],
  [/^(node|relay|expander|i2c|supply)\.|^(power|bus) /, "failure", "restart"],
  [/^maintenance /, "possible", "test"],
  [/^(flash|board)\./, "possible"],
  [/\.(console-\w+|maintenance-key) /, "none"],
  [/\.(heartbeat|relay-proving|bus-\w+|i2c-\w+|position-\w) /, "possible", "link"],

  // A channel that is wrong can disturb any order of working, and none of the safety rules.
  [/^(sequencer|checker) /, "possible", ...WORKING],
  [/^output\.checker\.(amber|\w+-red|sounders) /, "none", "amber", "red", "pedestrian", "sounder", "floodlight"],
  [/^output\.checker\.alarm /, "none", "indicator"],
  [/^\w+put\.checker\./, "possible", ...WORKING],

  [/^demand\.green /, "possible", "green"],
  [/^demand\.scan /, "possible", "detector"],
  [/^demand\.amber /, "possible", "amber"],
  [/^demand\.(reds|flash-b) /, "possible", "red", "pedestrian"],
  // No guard lets a barrier start down in silence.
  [/^demand\.sounders /, "possible", "sounder", "drive"],
  [/^demand\.quiet /, "possible", "sounder"],
  [/^demand\.(lower-|raise|hold)/, "possible", "drive"],
  [/^demand\.barrier-lamps /, "possible", "barrier-lamp"],
  [/^demand\.floodlight /, "possible", "floodlight"],
  [/^demand\.(yellow|white|driver)/, "possible", "driver-lamp"],
  [/^demand\.gate-lamps /, "possible", "gate-lamp"],
  [/^demand\.(release|permit)/, "possible", "signal", "driver-lamp"],
  [/^demand\.free-gates /, "possible", "gate"],
  [/^demand\.(warble|fast)/, "possible", "sounder"],
  [/^demand\./, "possible"],

  [/^input\.road\.\S+\.amber-proving /, "none"],
  [/^(\w+put\.)?road\.\S+\.amber /, "none", "amber"],
  [/^(\w+put\.)?road\./, "none", "red"],
  [/^(\w+put\.)?light\.\S+\.green/, "none", "green"],
  [/^(\w+put\.)?light\./, "none", "red"],
  [/^(\w+put\.)?detector\b/, "none", "detector"],
  [/^output\.sounder\./, "none", "sounder"],
  [/^output\.pedestrian\./, "none", "pedestrian"],
  [/^output\.floodlight\./, "none", "floodlight"],
  [/^output\.barrier\.\S+\.lamps /, "none", "barrier-lamp"],
  [/\.permit(-proving)? /, "possible", "signal", "driver-lamp"],
  [/^output\.barrier\.\S+\.hold(-enable)? /, "possible", "drive", "contact"],
  [/^output\.barrier\./, "possible", "drive"],
  [/^input\.barrier\.|^barrier\.\S+(-contact | dislocated)/, "none", "contact"],
  [/^barrier\.\S+ (jammed|slow)/, "none", "drive"],
  [/^barrier\./, "none", "drive", "contact"],
  // The trace does not show such a section as occupied, though it cuts a sequence short as a button would.
  [/^input\.track\.\S*(overrun|crossing|exit) /, "none", "track", "control"],
  [/^(input\.)?(track|treadle)\./, "none", "track"],
  [/^(\w+put\.)?(signal|route)\./, "none", "signal"],
  [/^input\.mains\./, "none", "mains"],
  [/^input\.(button|switch|key|hand-signal|plunger)\./, "none", "control"],
  [/^output\.\S+\.buzzer /, "none", "buzzer"],
  [/^output\.(indicator|alarm)\./, "none", "indicator"],
  [/^output\.driver\./, "none", "driver-lamp"],
  [/^output\.gate\.\S+\.lamp /, "none", "gate-lamp"],
  [/^(\w+put\.)?gate\./, "none", "gate"],
  [/^clock\./, "none", "clock"],
  // The trace shows a stuck button as pressed and the mains as off, and the rules take them so.
  [/^(button\.|plunger\.|mains )/, "none"],
];

export function classify(target: string, kind: string): { threat: Threat; effects: readonly Effect[] } | undefined {
  // A shorted pin does to its load what an output stuck off does.
  const name = `${target.replace(/^pin\./, "output.")} ${kind}`;
  const row = ROWS.find(([fault]) => fault.test(name));
  if (!row) return undefined;
  const [, threat, ...effects] = row;
  // A wrong demand is acted on until a guard objects, which takes as long as news over a poor link.
  return { threat, effects: target.startsWith("demand.") ? [...effects, "link"] : effects };
}

/** These end with the repair. Any other may be remembered by the firmware until the road is open and at rest. */
export const PASSING: readonly Effect[] = [
  "amber",
  "sounder",
  "pedestrian",
  "barrier-lamp",
  "floodlight",
  "mains",
  "indicator",
  "buzzer",
  "gate-lamp",
  "link",
];

/** These reach no further than the faulty lamp or machine itself. */
export const LOCAL: readonly Effect[] = ["amber", "drive", "indicator"];
