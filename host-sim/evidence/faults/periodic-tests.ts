/** The tests of docs/commissioning.md that are repeated at intervals, in a few words. */
export const PERIODIC_TESTS = {
  "1.2": "load a node with its key off, and then on",
  "1.4": "read each clock",
  "2.1": "work each contact",
  "2.8": "measure each output that should be off",
  "2.9": "watch each lamp and sounder work",
  "3.2": "stop the heartbeat",
  "3.4": "watch the hardware flasher",
  "5.9": "run a vehicle over each section",
  "6.2": "type alarms at every node",
  "5.31": "work the crossing by the checker alone",
} as const;

export type PeriodicTest = keyof typeof PERIODIC_TESTS;

/** The test that finds a fault which nothing shows. The first row that matches `TARGET KIND` counts. */
const FINDS: readonly (readonly [RegExp, PeriodicTest])[] = [
  [/^relay\.|\.relay-proving /, "3.2"],
  [/^checker |^(output|pin)\.checker\.(?!console)|\.checker\.supply /, "5.31"],
  [/^flasher\./, "3.4"],
  [/\.maintenance-key /, "1.2"],
  [/^clock\./, "1.4"],
  [/^(flash|node|bus|supply|power)\b|\.console-/, "6.2"],
  [/^(input\.)?(track|treadle|detector)\b/, "5.9"],
  [/^(input|button|plunger|mains)\b|-contact /, "2.1"],
  [/^output\..* stuck-on/, "2.8"],
];

export function testThatFinds(fault: string): PeriodicTest {
  return FINDS.find(([pattern]) => pattern.test(fault))?.[1] ?? "2.9";
}
