import { formatDuration } from "../base/text/quantities.js";
import { counted } from "../base/text/words.js";
import type { RigReport } from "../field/rig/figures.js";
import { print, printTable } from "./print.js";

export const FORCE_HELP = "use a board that has been commissioned, which stops it working its crossing until the end";

export function printFigures({ board, modelled, lead }: RigReport): void {
  const row = (title: string, key: keyof typeof modelled, unit: string): string[] => [
    title,
    ...[board[key], modelled[key]].map((value) => (value === null ? "not known" : `${value} ${unit}`)),
  ];
  print();
  printTable([
    ["", "This board", "Our model, at Egham"],
    row("Mean scan", "meanScanMs", "ms"),
    row("Worst scan", "worstScanMs", "ms"),
    row("Least free memory", "leastFreeBytes", "bytes"),
    row("Slowest flash erase", "slowestEraseMs", "ms"),
  ]);
  print(
    `\nThose are of ${counted(board.scans, "scan")} and ${counted(board.erases, "erase")}. A rig has no expanders to wait for.`,
  );
  if (board.leastFreeBytes === null) print("This board is simulated, so its figures say nothing of a real one.");
  if (lead.meanDelayMs === null) return;
  const repeated = lead.repeats > 0 ? `, and lost ${counted(lead.repeats, "frame")}` : "";
  const behind = lead.waitedMs > 0 ? `, and fell ${formatDuration(lead.waitedMs)} behind real time` : "";
  print(`The lead added ${lead.meanDelayMs} ms to a scan, and ${lead.worstDelayMs} ms at worst${repeated}.`);
  print(`The railway stood still for that${behind}. No limit was widened.`);
}
