import type { Field } from "./state.js";

/**
 * What a running timer is set to before each scan. It is less than any setting, so that a reload can be told from it,
 * and a rule that acts before a timer is quite out is caught doing so.
 */
export const RUNNING_MS = 4;
/** Each scan takes this long, so a timer that is set to it runs out in the next. */
export const SCAN_MS = 1;

const BITS = { flag: 1, timer: 1, number: 6, wide: 10 };
const WORD_BITS = 30;

/** Turns live objects into a few words and back. A timer keeps only whether it is running. */
export interface Packer {
  readonly words: number;
  pack(into: Int32Array): void;
  unpack(from: Int32Array, at: number): void;
  /** The timers that are not prompt. */
  readonly waiting: readonly Field[];
  /** After a scan: sets every timer that is running to `RUNNING_MS`. Gives a bit for each of `waiting` that has counted down. */
  windTimers(): number;
  /** Makes every prompt timer that is running run out in the next scan. */
  hurryTimers(): void;
}

/** Writes straight-line code for these fields. */
export function createPacker(fields: readonly Field[], isPrompt = (_timer: Field): boolean => false): Packer {
  const holders = [...new Set(fields.map((field) => field.holder))];
  const access = ({ holder, key }: Field): string => `o${holders.indexOf(holder)}[${JSON.stringify(key)}]`;
  const terms: string[][] = [[]];
  const loads: string[] = [];
  let shift = 0;
  for (const field of fields) {
    const bits = BITS[field.role];
    if (shift + bits > WORD_BITS) {
      terms.push([]);
      shift = 0;
    }
    const name = access(field);
    const stored = `(w${terms.length - 1} >> ${shift} & ${2 ** bits - 1})`;
    const [packed, unpacked] = {
      flag: [`(${name} === true) << ${shift}`, `${stored} === 1`],
      timer: [`(${name} !== 0) << ${shift}`, `${stored} << ${Math.log2(RUNNING_MS)}`],
      number: [`(${name} + 1) << ${shift}`, `${stored} - 1`],
    }[field.role === "wide" ? "number" : field.role];
    terms[terms.length - 1].push(packed);
    loads.push(`${name} = ${unpacked};`);
    shift += bits;
  }

  const timers = fields.filter((field) => field.role === "timer");
  const waiting = timers.filter((timer) => !isPrompt(timer));
  const numbers = fields.filter((field) => BITS[field.role] > 1);
  const overflow = (): never => {
    const field = numbers.find(({ holder, key, role }) => (holder[key] + 1) >> BITS[role]) as Field;
    throw new Error(
      `${field.path} is not a timer, nor from -1 to ${2 ** BITS[field.role] - 2}, so it cannot be explored`,
    );
  };
  const setRunning = (fields: readonly Field[], ms: number): string =>
    fields.map((field) => `if (${access(field)} !== 0) ${access(field)} = ${ms};`).join("\n");
  const source = `
    const [${holders.map((_, index) => `o${index}`)}] = holders;
    return {
      pack(into) {
        if (0 ${numbers.map((field) => `| (${access(field)} + 1) >> ${BITS[field.role]}`).join("")}) overflow();
        ${terms.map((word, index) => `into[${index}] = ${word.join(" | ") || 0};`).join("\n")}
      },
      unpack(from, at) {
        ${terms.map((_, index) => `const w${index} = from[at + ${index}];`).join("\n")}
        ${loads.join("\n")}
      },
      windTimers() {
        const counted = 0 ${waiting.map((field, bit) => `| (${access(field)} === ${RUNNING_MS - SCAN_MS}) << ${bit}`).join("")};
        ${setRunning(timers, RUNNING_MS)}
        return counted;
      },
      hurryTimers() { ${setRunning(timers.filter(isPrompt), SCAN_MS)} },
    };`;
  return { words: terms.length, waiting, ...new Function("holders", "overflow", source)(holders, overflow) };
}
