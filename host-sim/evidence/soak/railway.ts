import type { Span } from "../../sim/world/track.js";
import type { Train } from "../../sim/world/trains.js";
import type { World } from "../../sim/world/world.js";
import { lineNames } from "../../site/site.js";

export const sectionsOf = (world: World, line: string): readonly Span[] => world.trains(line).layout.sections;

/** The lines that run over a section. */
export function linesOver(world: World, section: string): string[] {
  return lineNames(world.site).filter((line) => sectionsOf(world, line).some(({ name }) => name === section));
}

/** A line, and any other that is a way over the same track. */
export function sameTrack(world: World, line: string): string[] {
  const { opposite } = world.trains(line);
  return opposite ? [line, opposite.line] : [line];
}

export const trainsOn = (world: World, lines: readonly string[]): Train[] =>
  lines.flatMap((line) => world.trains(line).trains);

/** Some train is between its signal and the far side of the road, or within `metres` of being so. */
export function trainNear(world: World, lines: readonly string[], metres: number): boolean {
  return lines.some((line) => {
    const { trains, layout } = world.trains(line);
    const comingBack = (train: Train): number => (train.backwards ? metres : 0);
    return trains.some(
      (it) => it.front > layout.signal - metres && it.front - it.length < layout.roadTo + comingBack(it),
    );
  });
}
