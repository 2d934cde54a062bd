import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const QUIET = "--disable-background-networking --disable-component-update --disable-sync --disable-quic --no-first-run";
const PATIENCE_MS = 120_000;

function findChromium() {
  const folders = process.env.PATH.split(delimiter);
  const path = NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!path) throw new Error(`These tests need one of ${NAMES.join(", ")} on the PATH.`);
  return path;
}

/**
 * Runs Chromium for a file of tests, and gives a function that opens a page. The test fails if the page reports an
 * error, or asks for anything outside its own folder. Such a request is never sent.
 */
export function useBrowser() {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findChromium(), args: QUIET.split(" ") });
  });
  afterAll(() => browser?.close());
  return async (url, options = {}) => {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, ...options });
    const folder = new URL(".", url).href;
    const problems = [];
    page.setDefaultTimeout(PATIENCE_MS);
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    await page.route(
      (asked) => !asked.href.startsWith(folder),
      (route) => {
        problems.push(`asked for ${route.request().url()}`);
        return route.abort();
      },
    );
    onTestFinished(async () => {
      await page.close();
      expect(problems).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}

export const PHONE = { viewport: { width: 390, height: 844 } };

/** What a reader cannot see: whatever is off the screen with no cue, a word broken in two, or a label under 8 px. */
export const unreadable = (page) =>
  page.evaluate(() => {
    const all = (selector) => [...document.querySelectorAll(selector)].filter((it) => it.checkVisibility());
    const box = (it) => it.getBoundingClientRect();
    const cued = (it) => it.closest(".slide")?.previousElementSibling.checkVisibility();
    return [
      ...all("body *").filter((it) => box(it).right > innerWidth + 1 && !it.ownerSVGElement && !cued(it)),
      ...all("td").filter((it) => it.textContent.length > 20 && box(it).width < 100),
      ...all("svg text").filter((it) => it.textContent !== "" && box(it).height < 8),
      ...all("#state *").filter((it) => box(it).bottom > box(it.parentElement).bottom),
    ].map((it) => it.outerHTML.slice(0, 80));
  });

/** The panel as its user sees it. It is paused, and time moves only by its step button, so no test races the clock. */
export async function atPanel(page) {
  const button = (name, within = page) => within.getByRole("button", { name, exact: true });
  const panel = {
    page,
    button,
    click: (name, within = page) => button(name, within).click(),
    pause: () => page.locator("button.run", { hasText: "Pause" }).click(),
    /** An indicator's or a lamp's words. */
    reads: async (point) => (await page.locator(`[data-point="${point}"]`).textContent()).trim(),
    road: async () =>
      (await page.getByRole("list", { name: "The road" }).getByRole("listitem").allTextContents()).join(", "),
    /** What is said of each piece of equipment whose name starts so. */
    parts: (name) =>
      page.locator(`.part[aria-label^="${name}"]`).evaluateAll((all) => all.map((it) => it.ariaLabel.split(": ")[1])),
    notice: () => page.getByRole("status").textContent(),
    async step(times, size = "1 s") {
      await page.locator(`[aria-label="Step ${size}"]`).focus();
      for (let done = 0; done < times; done++) await page.keyboard.press("Enter");
    },
    /** Steps until `read` gives something that matches, for at most `seconds`. */
    async until(read, pattern, seconds) {
      for (let done = 0; done < seconds && !pattern.test(await read()); done++) await panel.step(1);
      expect(String(await read())).toMatch(pattern);
    },
  };
  await panel.pause();
  return panel;
}
