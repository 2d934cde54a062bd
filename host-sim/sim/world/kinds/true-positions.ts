import type { Stage } from "../stage.js";
import type { Train, Trains } from "../trains.js";

/** Where a train was when last looked at: the sections that it lay in, and the line whose signal it was inside. */
interface Seen {
  readonly sections: readonly string[];
  readonly inside?: Trains;
}

/** For one track with a signal each way: gives a function that traces where the trains truly are, and which way they came. */
export function truePositions(stage: Stage, ways: readonly Trains[]): () => void {
  let before = new Map<Train, Seen>();
  const traced = ["crossing", ...ways.map(({ line }) => `${line}.overrun`)];
  return () => {
    const now = new Map<Train, Seen>();
    for (const [index, own] of ways.entries()) {
      const { signal, roadFrom, roadTo, sections: spans } = own.layout;
      for (const train of own.trains) {
        const [front, rear, was] = [train.front, train.front - train.length, before.get(train)];
        const heading = train.backwards ? ways[1 - index] : own;
        const sections = spans
          .filter((it) => traced.includes(it.name) && front >= it.from && rear < it.to)
          .map(({ name }) => name);
        // Part of a train that has just divided has come into no section.
        const fresh = was ? sections.filter((name) => !was.sections.includes(name)) : [];
        for (const name of fresh) stage.set(`heading.${name}`, heading.line);
        const way = fresh.length > 0 || !was ? (was?.inside ?? heading) : was.inside;
        const within =
          way === own ? front >= signal && rear < roadTo : front >= roadFrom && rear < roadTo + roadFrom - signal;
        now.set(train, { sections, inside: within ? way : undefined });
      }
    }
    const all = [...now.values()];
    for (const name of traced)
      if (!all.some(({ sections }) => sections.includes(name))) stage.set(`heading.${name}`, "none");
    for (const way of ways) stage.set(`inside.${way.line}`, all.filter(({ inside }) => inside === way).length);
    before = now;
  };
}
