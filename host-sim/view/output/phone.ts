import { element } from "./markup.js";

const MOST_COLUMNS = 12;
const labels = Array.from(
  { length: MOST_COLUMNS },
  (_, column) => `td:nth-child(${column + 1})::before { content: var(--h${column}) }`,
);

/** On a narrow screen a row wraps, with each cell under its heading, and a wide drawing says that it slides. */
export const PHONE_STYLE = `
.slide { overflow-x: auto } .cue { display: none; color: #56616b; font-size: 13px } .slide svg { min-width: 900px }
@media screen and (max-width: 940px) { .cue { display: block } }
@media print { .slide svg { min-width: 0 } }
@media screen and (max-width: 700px) {
  body { margin-top: 1rem; overflow-wrap: break-word } h1 { font-size: 1.6rem } table, tbody { display: block } tr:has(th), td:empty { display: none }
  tr { display: flex; flex-wrap: wrap; gap: .2rem 1rem; padding: .5rem 0; border-bottom: 1px solid #dfe3e7 }
  td { padding: 0; border: 0; min-width: 0; white-space: pre-line !important }
  td::before { display: block; font-size: 12px; font-weight: 400; color: #56616b } ${labels.join(" ")}
}`;

/** A table that gives its headings to the style above. They are our own words, never a user's. */
export const headedTable = (headings: readonly string[], content: string): string =>
  element(
    "table",
    { style: headings.map((words, column) => `--h${column}:${JSON.stringify(words)}`).join(";") },
    content,
  );

/** A drawing whose labels could not be read if it shrank to fit a phone. */
export const sliding = (svg: string): string =>
  svg && `<p class="cue">Slide this sideways to see all of it →</p><div class="slide">${svg}</div>`;
