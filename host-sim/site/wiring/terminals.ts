// The terminals of the three circuit boards. The boards are laid out from these lists, so a change here needs `npm run boards -- --lay`.

export const CHANNELS = [..."AB"].flatMap((port) => [..."01234567"].map((bit) => port + bit));
export const WAYS = 6;
export const RELAYS = 2;

const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i + 1);

/**
 * Each board's plugs, with the name of each terminal. A board's terminals are numbered from 1, through all its plugs.
 * WORKED, HOLD and the coils have only 0V beside them, so that a stray strand blows a fuse and does not feed them.
 */
export const PLUGS = {
  main: [
    ["+24V IN", "0V IN"],
    ["FUSED", "SENSE", "FALLBACK", "STEADY", "RED A", "RED B", "0V", "WORKED"],
    ["KEY", "POS A", "POS B", "POS C", "POS D", "LGND", "BEAT", "PROVE", "3V3", "LGND"],
    ["TX A", "TX B", "RX A", "RX B", "BUS 0V"],
  ],
  io: [
    ...[0, 4, 8, 12].map((first) =>
      CHANNELS.slice(first, first + 4).flatMap((pin) => [`${pin} ${pin.endsWith("7") ? "NC" : "IN"}`, `${pin} OUT`]),
    ),
    ["WORKED", "0V"],
  ],
  lamp: [
    ...upTo(WAYS).map((way) => ["FEED", "BARE", "CHECKER", "LAMP"].map((name) => `${name} ${way}`)),
    ["HOLD", "0V", "FEED IN", "BETWEEN", "MAGNET", ...upTo(RELAYS).flatMap((relay) => ["0V", `COIL ${relay}`])],
    ["FUSED", "0V", "FALLBACK", "STEADY", "RED A", "RED B"],
    ["COMMON", ...upTo(WAYS).map((way) => `PROOF ${way}`)],
    ...upTo(RELAYS).map((relay) => ["B1", "B2", "A1", "A2", "C1", "C2"].map((name) => `RLY${relay} ${name}`)),
  ],
} satisfies Record<string, string[][]>;

export type BoardKind = keyof typeof PLUGS;

/** In millimetres along the rail. */
export const BOARD_WIDTHS: Readonly<Record<BoardKind, number>> = { main: 215, io: 200, lamp: 240 };

/** A terminal's board, and then its number and name as they are printed, such as `io0/12 A5 OUT`. */
export function terminalName(kind: BoardKind, board: number | "", name: string): string {
  const index = PLUGS[kind].flat().indexOf(name);
  if (index < 0) throw new Error(`the ${kind} board has no terminal ${name}`);
  return `${kind}${board}/${index + 1} ${name}`;
}

const ON_MAIN = new Map([
  ["maintenance-key", ["KEY"]],
  ["bus-transmit", ["TX A", "TX B"]],
  ["bus-receive", ["RX A", "RX B"]],
  ...[..."abcd"].map((link): [string, string[]] => [`position-${link}`, [`POS ${link.toUpperCase()}`]]),
]);

/** Where a wire meets our boards. A pin that stays on the main board has no terminal, and nor has a point on a GPIO. */
export function terminalAt({
  point,
  pin,
  direction,
}: Record<"point" | "pin" | "direction", string>): string | undefined {
  const [, board, channel] = /^x(\d)\.([ab]\d)$/.exec(pin) ?? [];
  if (channel) return terminalName("io", +board, `${channel.toUpperCase()} ${direction === "input" ? "IN" : "OUT"}`);
  return ON_MAIN.get(point)
    ?.map((name) => terminalName("main", "", name))
    .join(", ");
}
