import type { Report, Site, SiteFile } from "../schema.js";
import { type Railway, under } from "./kind.js";
import { boardMoves } from "./moves.js";
import { MPH, type Script, TRAIN_METRES } from "./script.js";

const GATE_SWING_S = 15;

/** A single line with one crossing section, and an approach section on each side of it. */
export const stopBoards = (recorder: boolean): Railway => ({
  layout: "stop boards",
  lines: ({ ends }) => [...ends],
  sections: ({ ends }) => [`${ends[0]}.approach`, "crossing", `${ends[1]}.approach`],
  equipment: ({ ends }) => [
    {
      name: "track",
      unit: 0,
      points: [...under("track", [ends[0], "crossing", ends[1]]), ...under("hand-signal", recorder ? ends : [])],
    },
  ],
  moves: boardMoves,
  handSignals: true,
});

/** Each end has one of `counts` stop boards, which `want` puts in words. */
export function checkBoards(site: SiteFile, report: Report, counts: readonly number[], want: string): void {
  for (const end of site.ends) {
    const boards = site.world.boards[end];
    if (boards.length === 0 && counts.includes(0) && site.order.handSignal?.from.includes(end)) {
      const fix = `Give one in world.boards.${end}, such as [25m].`;
      report(["order", "handSignal"], `trains from the ${end} have no stop board at which to wait. ${fix}`);
    } else if (!counts.includes(boards.length) || boards[0] <= boards[1]) {
      report(["world", "boards", end], `the ${end} stop boards are wrong for kind ${site.kind}. Give ${want}.`);
    }
  }
}

export function moveGates(script: Script, site: Site, to: string): void {
  const all = (move: string): string[] => site.equipment.gates.map((gate) => `gate ${gate} ${move}`);
  if (site.equipment.gates.length === 0) return;
  script.add(...all("unlock"));
  script.wait(1);
  script.add(...all(to));
  script.wait(GATE_SWING_S);
  script.add(...all("lock"));
  script.wait(1);
}

/** A train from the first end, which stops at each board. */
export function trainFromFirstEnd(script: Script, site: Site): void {
  const { approach, crossing, braking, boards } = site.world;
  const speed = 20 * MPH;
  // The time lost in braking for a board, whistling, and starting again.
  const stopSeconds = speed / braking / 2 + 2 + speed;
  const [near, far] = site.ends;
  const [first = 25] = boards[near];
  script.add(`train ${near} 20mph ${TRAIN_METRES}m`);
  const waits = site.order.handSignal?.from.includes(near);
  if (waits) {
    script.wait(approach / speed + speed / braking / 2);
    script.add(`hand-signal ${near}`);
  }
  const metres = (waits ? 0 : approach) + first + crossing + (boards[far].at(-1) ?? 25) + TRAIN_METRES;
  script.await(`count.${near}.cleared 1`, metres / speed + boards[near].length * stopSeconds);
  script.add("expect alarm.irregular off");
}
