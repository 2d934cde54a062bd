import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { PACKAGE_ROOT } from "../../host-sim/base/files/package.js";
import { exampleNames } from "../../host-sim/sim/scenario/library.js";
import { sitePath } from "../../host-sim/site/library.js";
import { servePanel } from "../../host-sim/view/panel/server.js";
import { startPanel } from "../host-sim/view/panel/serve.js";
import { SITES, scratch } from "../support.js";
import { atPanel, useBrowser } from "./browser.js";

const visit = useBrowser();
const served = await startPanel();
afterAll(served.stop);

const open = async (name, options?) => atPanel(await visit(`${served.url}#${name}`, options));
const BENCH = readFileSync(sitePath("bench"), "utf8");

async function show({ page }, name) {
  await page.getByLabel("Site").selectOption(name);
  await page.locator(`.crossing[data-site="${name}"]`).waitFor();
}

test("each site has the buttons and the equipment that its Order gives it", async () => {
  const panel = await open("bench");
  const found = {};
  for (const name of SITES) {
    await show(panel, name);
    const buttons = await panel.page.locator("fieldset").first().locator(".push").allTextContents();
    const counts = await Promise.all(["Barrier", "Road signal", "Signal", "Gate"].map(panel.parts));
    found[name] = [buttons.join(), ...counts.map(({ length }) => length)];
  }
  expect(found).toEqual({
    bench: ["Lower,Raise,Crossing clear,Stop,Acknowledge", 2, 2, 1, 0],
    reigate: ["Lower,Raise,Stop,Acknowledge", 4, 4, 2, 0],
    egham: ["Lower,Raise,Crossing clear,Stop,Acknowledge", 4, 5, 2, 0],
    sunningdale: ["Lower,Raise,Crossing clear,Stop,Acknowledge", 4, 4, 2, 0],
    colthrop: ["Lower,Raise,Crossing clear,Acknowledge", 4, 5, 2, 0],
    dunmere: ["Lower,Raise,Crossing clear,Stop", 4, 4, 0, 2],
    hellandbridge: ["Acknowledge", 0, 0, 0, 3],
    tresarrett: ["Acknowledge", 0, 0, 0, 2],
    "poleys-bridge": ["Acknowledge", 0, 0, 0, 4],
    "cullybackey-north": ["Lower,Raise,Crossing clear,Stop,Acknowledge", 4, 4, 2, 0],
    foxfield: ["Acknowledge", 0, 0, 2, 2],
    wallingford: ["Acknowledge", 2, 4, 0, 0],
    "lydney-bypass": ["Acknowledge", 2, 4, 0, 0],
    "open-crossing": ["Acknowledge", 0, 4, 0, 0],
    footpath: ["Acknowledge", 0, 0, 0, 0],
    "obstacle-detection": ["Lower,Raise,Acknowledge", 4, 4, 2, 0],
    lissue: ["Acknowledge", 2, 4, 0, 0],
    balnamore: ["Acknowledge", 2, 4, 0, 0],
    "st-annes": ["Acknowledge", 0, 0, 0, 0],
  });
});

test("every example and incident can be played", async () => {
  const { page } = await open("bench");
  for (const name of exampleNames()) {
    await page.getByLabel("Scenario").selectOption(name);
    await page
      .locator(".banner", { hasText: `${name}.` })
      .or(page.getByRole("alert"))
      .waitFor();
    expect(await page.getByRole("alert").allTextContents()).toEqual([]);
  }
});

test.each([
  ["laptop", 1366, 768],
  ["tablet on its side", 1024, 768],
  ["tablet upright", 768, 1024],
])("on a %s, nothing is cut off, and the crossing and its buttons are in view together", async (_, width, height) => {
  const panel = await open("bench", { viewport: { width, height }, hasTouch: width < 1100 });
  for (const name of SITES) {
    await show(panel, name);
    const wrong = await panel.page.evaluate(() => {
      const box = (element) => element.getBoundingClientRect();
      const outside = [...document.querySelectorAll("button, select, .part, .label, .lamp")].filter((element) => {
        const [inner, outer] = [box(element), box(element.closest(".card, header"))];
        return inner.left < outer.left - 1 || inner.right > Math.min(outer.right, innerWidth) + 1;
      });
      const below = [...document.querySelectorAll(".close-up, .push, .notice")].filter(
        (it) => box(it).bottom > innerHeight,
      );
      return [...outside, ...below].map((element) => element.ariaLabel ?? element.textContent);
    });
    expect([name, wrong]).toEqual([name, []]);
  }
});

test("it is worked from the keyboard alone", async () => {
  const panel = await open("reigate");
  const { page } = panel;
  const focused = () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
  const tabTo = async (pattern) => {
    for (let tabs = 0; tabs < 100 && !pattern.test(await focused()); tabs++) await page.keyboard.press("Tab");
    expect(await focused()).toMatch(pattern);
    expect(await page.evaluate(() => getComputedStyle(document.activeElement).outlineStyle)).toBe("solid");
  };
  await tabTo(/^Lower$/);
  await page.keyboard.press("Space");
  await tabTo(/^Road signal south-left/);
  await page.keyboard.press("Enter");
  await tabTo(/^fault road.south-left.amber dead$/);
  await page.keyboard.press("Enter");
  await page.getByRole("dialog").waitFor({ state: "detached" });
  expect(await focused()).toBe("Road signal south-left: dark, faulty");
  await panel.step(1);
  expect((await panel.parts("Road signal")).sort()).toEqual(["amber", "amber", "amber", "dark, faulty"]);

  await tabTo(/^Console: north-left$/);
  await page.keyboard.press("Enter");
  await page.locator("#console-line:focus").waitFor();
  await page.keyboard.type("status\n");
  await panel.step(2);
  expect(await page.getByRole("log").textContent()).toMatch(/^north-left> status\n.*reigate/is);
});

test("every state that has a colour has words too", async () => {
  const panel = await open("sunningdale");
  const words = () => panel.page.locator(".control, .crossing, .nodes").allInnerTexts();
  expect((await words()).join()).toMatch(/ON\sRaised\soff\sLowered\soff\sRoad reds.*Danger.*Lights dark/s);
  await panel.click("Send train: up");
  await panel.click("Fail or repair: node north-left");
  await panel.click("fault node.north-left off");
  await panel.step(2);
  expect((await words()).join()).toMatch(/ON\sBuzzer.*ON\sNode.*dropped\snot running.*Reds flashing/s);
  const widths = await panel.page
    .locator(".section")
    .evaluateAll((all) => all.slice(0, 2).map((it) => getComputedStyle(it).strokeWidth));
  expect(widths).toEqual(["9px", "4px"]);
});

test("markup in a site's name, a scenario and a console's reply stays text", async () => {
  const markup = "<i id=x>&amp;</i>";
  const folder = scratch();
  const site = BENCH.replace("Bench rig", markup)
    .replace(/Limits chosen.*/, markup)
    .replace("paragraph: 1", `paragraph: ${markup}`);
  writeFileSync(join(folder, "mine.yaml"), site);
  writeFileSync(
    join(folder, "mine.scenario"),
    `# ${markup}\nsite mine.yaml\n0s press lower\n0s console control ${markup}\n1h end`,
  );
  const own = await startPanel(["mine.scenario"], folder);
  onTestFinished(own.stop);
  const panel = await atPanel(await visit(own.url));
  const { page } = panel;
  await panel.step(5);
  expect(await page.locator("h1").textContent()).toBe(markup);
  expect(await page.locator(".banner").textContent()).toContain(markup);
  for (const tab of ["Timing", "Verdicts", "Log", "Console"]) {
    await panel.click(tab);
    expect(await page.locator(".sheet").textContent()).toContain(markup);
    expect(await page.locator("#x").count()).toBe(0);
  }
  expect((await page.getByRole("log").textContent()).split("\n").slice(1).join()).toContain("<i");
});

test("a file with a mistake is refused with its line, and the crossing in view is kept", async () => {
  const panel = await open("egham");
  const { page } = panel;
  const pick = (name, buffer) => page.locator("[type=file]").setInputFiles({ name, buffer, mimeType: "text/plain" });
  await panel.click("Set route: up");
  await pick("bad.scenario", Buffer.from("site egham\n1s press lowr"));
  expect(await page.getByRole("alert").textContent()).toMatch(/^bad.scenario:2: .*lower/);
  expect(await panel.button("Cancel route: up").count()).toBe(1);
  await pick(
    "windows.yaml",
    Buffer.from(`\ufeff${BENCH.replace("Bench rig", "Café").replaceAll("\n", "\r\n")}`, "utf16le"),
  );
  await page.getByRole("heading", { name: "Café" }).waitFor();
  expect(await page.getByRole("alert").count()).toBe(0);
});

test("there is no sound until it is asked for", async () => {
  const panel = await open("reigate");
  const { page } = panel;
  await page.evaluate(() => {
    window.volumes = [];
    window.GainNode = class extends GainNode {
      connect(to) {
        if (to instanceof AudioDestinationNode) window.volumes.push(this.gain);
        return super.connect(to);
      }
    };
  });
  await panel.click("Fail or repair: node north-left");
  await panel.click("fault node.north-left off");
  await panel.click("Run");
  await page.locator('.on[data-point="panel.buzzer"]').waitFor();
  expect(await page.evaluate(() => window.volumes.length)).toBe(0);
  await page.getByLabel("Sound", { exact: true }).check();
  await page.waitForFunction(() => window.volumes.some(({ value }) => value > 0));
});

test("the built page works as static files, under any path", async () => {
  const root = scratch();
  writeFileSync(join(root, "index.html"), "");
  cpSync(join(PACKAGE_ROOT, "dist/panel"), join(root, "training/crossing"), { recursive: true });
  const { server, url } = await servePanel(root, { shipped: "not for this page" }, "127.0.0.1", [0]);
  onTestFinished(() => void server.close());
  const page = await visit(`${url}training/crossing/index.html`);
  await page.getByRole("heading", { name: "Sunningdale" }).waitFor();
  await page.goto(`${url}training/crossing/index.html#dunmere`);
  await page.getByRole("heading", { name: "Dunmere" }).waitFor();
});
