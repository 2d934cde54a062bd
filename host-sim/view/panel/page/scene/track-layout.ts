import type { Layout } from "../../../../sim/world/trains.js";

export const WIDTH = 1000;
export const MIDDLE = WIDTH / 2;
export const HALF_ROAD = 22;
const EDGE = 80;

/** Turns metres along a line into a place on the diagram, for a train that runs from left to right. */
export type Ruler = (metres: number) => number;

/** The diagram is not to scale: each stretch between two marks gets a length of its own. */
function ruler(marks: readonly (readonly [metres: number, x: number])[]): Ruler {
  return (metres) => {
    const next = marks.findIndex(([at]) => at > metres);
    if (next <= 0) return marks[next === 0 ? 0 : marks.length - 1][1];
    const [[from, left], [to, right]] = [marks[next - 1], marks[next]];
    return left + ((metres - from) * (right - left)) / (to - from);
  };
}

/** `inner` is how far from the middle the signal or last board is drawn, and the far end of a long crossing section. */
export function rulerOf({ outer, signal, roadFrom, roadTo, end, sections }: Layout, inner: number): Ruler {
  const beyond = sections.at(-1)?.from ?? roadTo + roadFrom - signal;
  return ruler([
    [0, EDGE],
    ...(outer === undefined ? [] : [[outer, 205] as const]),
    [signal, MIDDLE - inner],
    [roadFrom, MIDDLE - HALF_ROAD],
    [roadTo, MIDDLE + HALF_ROAD],
    ...(beyond > roadTo ? [[beyond, MIDDLE + inner] as const] : []),
    [end, WIDTH - EDGE],
  ]);
}
