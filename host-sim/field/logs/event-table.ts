import { EVENTS, JournalEvent } from "../../../runtime/journal/events.js";
import { namesOf, wordFor } from "../../../runtime/journal/names.js";

/** Some events have a further field only when these bits of their value are set. */
const UPPER_BITS = 0x10000;

/** Every event that a journal can hold, with its number in the flash and its own fields. */
export function eventTable(): string {
  const names = namesOf();
  const lines = Object.entries(EVENTS).map(([event, { meaning, details }]) => {
    const fields = Object.keys({ ...details(0, names), ...details(UPPER_BITS, names) });
    const name = wordFor(JournalEvent, Number(event));
    return `  ${event.padStart(2)} ${name}${fields.length > 0 ? ` (${fields.join(", ")})` : ""}\n       ${meaning}`;
  });
  return `Events, each with its number and its own fields:\n${lines.join("\n")}`;
}
