import { FIRST_EXPANDER_PORT, PORT_COUNT } from "../../../runtime/vital/board.js";
import { quoted } from "../../base/text/input-error.js";
import { notOneOf } from "../../base/text/words.js";
import { FIRST_EXPANDER_PIN, type Profile, REFERENCE } from "./profile.js";

const LAST_GPIO = 39;
const ABSENT = [20, 24, 28, 29, 30, 31];
export const FREE_GPIO = "Use gpio13, 16, 17, 25, 26, 32 or 33, or an expander pin such as x0.a3.";

/** Which expander a pin is on, counting from 0, or undefined for a GPIO. */
export function expanderOf(pin: number): number | undefined {
  return pin < FIRST_EXPANDER_PIN ? undefined : (pin >> 4) - FIRST_EXPANDER_PORT;
}

/** A chip's own name for a pin: `gpio25`, `x0.a3` for A3 of the first MCP23017, or `x0.p3` on a PCF8574. */
export function chipPinName(pin: number, pcf8574: boolean): string {
  const expander = expanderOf(pin);
  return expander === undefined ? `gpio${pin}` : `x${expander}.${pcf8574 ? "p" : pin & 8 ? "b" : "a"}${pin & 7}`;
}

/** A pin as a site file writes it: by its label on the board, if it has one. */
export function pinName(pin: number, { labels, pinout }: Profile = REFERENCE): string {
  return labels[pin] ?? chipPinName(pin, pinout.pcf8574);
}

/** The pin of a reference board that `text` names, or why it names none. */
function referencePin(text: string): number | string {
  const gpio = /^gpio ?(\d+)$/.exec(text);
  if (gpio) {
    const pin = Number(gpio[1]);
    return pin > LAST_GPIO || ABSENT.includes(pin) ? `the ESP32 has no ${text}. ${FREE_GPIO}` : pin;
  }
  if (!/^x\d+\.[a-z]\d+$/.test(text))
    return `${quoted(text)} is not a pin. Write one such as gpio25, or x0.a3 for A3 of the first expander.`;
  const last = PORT_COUNT - FIRST_EXPANDER_PORT - 1;
  const terminal = REFERENCE.terminals.find(({ pin }) => pinName(pin) === text);
  return (
    terminal?.pin ?? `there is no ${text}. The expanders are x0 to x${last}, each with pins a0 to a7 and b0 to b7.`
  );
}

/** The pin that `text` names, or why it names none. */
export function parsePin(text: string, profile = REFERENCE): number | string {
  if (profile === REFERENCE) return referencePin(text);
  const pins = profile.terminals.map(({ pin }) => pin);
  const names = pins.map((pin) => pinName(pin, profile));
  const is = (pin: number, index: number): boolean =>
    [names[index].toLowerCase(), chipPinName(pin, profile.pinout.pcf8574)].includes(text.toLowerCase());
  return pins.find(is) ?? notOneOf(text, `a terminal of the ${profile.title} that a point can have`, names);
}
