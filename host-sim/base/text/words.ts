import { InputError, quoted } from "./input-error.js";

/** The number of letters to add, drop, change or swap to make one word the other. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, column) => column)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(row[j - 1] + 1, rows[i - 1][j] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** The choice that `word` is a slip for: one wrong letter in three at most, and no more than three in all. */
export function nearest(word: string, choices: readonly string[]): string | undefined {
  const typed = word.slice(0, 80).toLowerCase();
  const distances = choices.map((choice) => distance(typed, choice.toLowerCase()));
  const least = Math.min(...distances);
  return least <= Math.min(3, Math.max(1, typed.length / 3)) ? choices[distances.indexOf(least)] : undefined;
}

/** "a, b or c" */
export function listed(words: readonly string[], joiner = "or"): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} ${joiner} ${words[words.length - 1]}`;
}

/** Says that `word` is not `what`, with any valid word that is a near miss and, if they are few, all of them. */
export function notOneOf(word: string, what: string, choices: readonly string[]): string {
  if (choices.length === 0) return `${quoted(word)} is not ${what}: there are none.`;
  const guess = nearest(word, choices);
  const said = `${quoted(word)} is not ${what}.${guess ? ` Did you mean "${guess}"?` : ""}`;
  if (choices.length <= 12) return guess && choices.length === 1 ? said : `${said} Use ${listed(choices)}.`;
  if (guess) return said;
  const alike = choices.filter((choice) => choice.split(".")[0] === word.toLowerCase().split(".")[0]);
  const examples = (alike.length > 0 ? alike : choices).slice(0, 24);
  return examples.length === choices.length
    ? `${said} Use ${listed(choices)}.`
    : `${said} Use one such as ${listed(examples.slice(0, 6))}.`;
}

/** The choice that `word` names, in any letter case. */
export function choose<T extends string>(word: string | undefined, what: string, choices: readonly T[]): T {
  if (word === undefined) {
    const examples = choices.length <= 12 ? listed(choices) : `one such as ${choices[0]}`;
    throw new InputError(choices.length ? `expected ${what}: ${examples}.` : `expected ${what}, but there are none.`);
  }
  const choice = choices.find((other) => other.toLowerCase() === word.toLowerCase());
  if (choice === undefined) throw new InputError(notOneOf(word, what, choices));
  return choice;
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
