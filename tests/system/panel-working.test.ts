import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { startPanel } from "../host-sim/view/panel/serve.js";
import { scratch, wigwag } from "../support.js";
import { atPanel, useBrowser } from "./browser.js";

const visit = useBrowser();
const served = await startPanel();
afterAll(served.stop);

const open = async (name) => atPanel(await visit(`${served.url}#${name}`));
const tally = ({ page }) => page.locator(".tally").textContent();
const group = ({ page }, name) => page.getByRole("group", { name, exact: true });

test("a train is worked over Sunningdale by clicking", async () => {
  const panel = await open("sunningdale");
  const box = group(panel, "Control point");
  await panel.click("Set route: up");
  await panel.click("Send train: up");
  await panel.click("Crossing clear", box);
  await panel.step(1);
  expect(await panel.notice()).toContain("‘clear’ was refused: the barriers are not all proved down.");

  await panel.click("Lower", box);
  await panel.step(4);
  expect(await panel.road()).toBe("Amber, Barriers raised, Sounders full");
  await panel.until(panel.road, /Reds flashing, Barriers lowered, Sounders off/, 30);
  await panel.step(1);
  expect(await panel.parts("Barrier")).toEqual(Array(4).fill("0°, lamps on"));
  expect(await panel.parts("Signal up")).toEqual(["Danger"]);

  await panel.click("Crossing clear", box);
  await panel.step(1);
  expect(await panel.parts("Signal up")).toEqual(["Proceed"]);
  await panel.click("Raise", box);
  await panel.step(1);
  expect(await panel.notice()).toContain("‘raise’ was refused: the signal is not at Danger.");

  await panel.until(() => panel.parts("Section up crossing"), /occupied/, 70);
  await panel.until(panel.road, /Lights dark, Barriers raised/, 25);
  await panel.click("Verdicts");
  const amber = await panel.page.getByRole("row", { name: "Length of the amber" }).textContent();
  expect(amber).toMatch(/✓ held¶30\(a\).*4.75s to 5.25s/);
  expect(await tally(panel)).toContain(" 0 broken, 0 excused");
});

test("a train is worked over Dunmere from its two keyed points", async () => {
  const panel = await open("dunmere");
  const [west, east] = [group(panel, "West control point"), group(panel, "East control point")];
  await panel.click("Send train: west");
  await panel.click("Lower", west);
  await panel.step(1);
  expect(await panel.notice()).toContain("the key at that control point is off");

  await west.getByRole("switch").click();
  // Contacts bounce, so a press in the same instant as the key could be seen first.
  await panel.step(1);
  await panel.click("Unlock: all gates");
  await panel.click("For train: all gates");
  await panel.click("Lower", west);
  await panel.until(panel.road, /Barriers lowered/, 30);
  await panel.step(1);
  expect([await panel.reads("driver.west.yellow"), await panel.reads("driver.west.white")]).toEqual([
    "yellow flashing",
    "white off",
  ]);

  await panel.click("Hand signal: west");
  await panel.click("Crossing clear", west);
  await panel.step(1);
  expect([await panel.reads("driver.west.white"), await panel.reads("driver.east.white")]).toEqual([
    "white flashing",
    "white off",
  ]);
  await panel.until(() => panel.parts("Section crossing"), /occupied/, 90);
  await panel.until(() => panel.parts("Section crossing"), /clear/, 60);

  await east.getByRole("switch").click();
  // A section counts as clear only after 2 s.
  await panel.step(3);
  await panel.click("Raise", east);
  await panel.until(panel.road, /Lights dark, Barriers raised/, 12);
  expect(await panel.reads("alarm.irregular")).toMatch(/^off/);
  expect(await tally(panel)).toContain(" 0 broken, 0 excused");
});

test("the gates are swung at Poley's Bridge, and proved only once the last is locked", async () => {
  const panel = await open("poleys-bridge");
  const gates = ["north", "south", "north-secondary", "south-secondary"];
  await panel.click("For train: north gate");
  expect(await panel.notice()).toContain("the gate is locked");
  for (const gate of gates) {
    await panel.click(`Unlock: ${gate} gate`);
    await panel.click(`For train: ${gate} gate`);
  }
  await panel.step(2);
  expect(await panel.parts("Gate")).toEqual(Array(4).fill("moving, unlocked"));
  await panel.until(panel.road, /Gates set for a train/, 15);
  for (const gate of gates) {
    expect(await panel.reads("panel.gates-locked")).toBe("off Gates locked");
    await panel.click(`Lock: ${gate} gate`);
    await panel.step(1);
  }
  expect(await panel.reads("panel.gates-locked")).toBe("on Gates locked");
});

test("a node that is hung brings the reds within 600 ms, and the road reopens once it has restarted", async () => {
  const panel = await open("egham");
  await panel.click("Fail or repair: node south-left");
  await panel.click("fault node.south-left hang");
  await panel.step(30, "20 ms");
  expect(await panel.parts("Road signal")).toEqual(Array(5).fill("reds flashing"));
  expect(await panel.page.getByRole("row", { name: "south-left" }).textContent()).toContain("droppednot running");
  await panel.until(panel.road, /Lights dark, Barriers raised/, 30);
});

test("a barrier is failed and repaired by clicking it", async () => {
  const panel = await open("reigate");
  const barrier = panel.page
    .getByRole("button", { name: /^Barrier north-left/ })
    .locator("rect")
    .first();
  await barrier.click();
  await panel.click("fault barrier.north-left jammed");
  await panel.click("Lower", group(panel, "Control point"));
  await panel.step(20);
  expect(await panel.parts("Barrier north-left")).toEqual(["82°, lamps on, faulty"]);
  expect(await panel.parts("Barrier south-left")).toEqual(["0°, lamps on"]);
  await barrier.click();
  await panel.click("repair barrier.north-left");
  await panel.until(() => panel.parts("Barrier north-left"), /^0°, lamps on$/, 11);

  await panel.click("Faults");
  await panel.click("fault mains off");
  await panel.click("fault bus noisy");
  await panel.page.getByRole("heading", { name: "mains off, bus noisy" }).waitFor();
  await panel.click("Repair all");
  await panel.page.getByRole("heading", { name: "Nothing is faulty." }).waitFor();
});

test("a train that overruns at Colthrop brings the reds, with the barriers up", async () => {
  const panel = await open("colthrop");
  await panel.page.getByLabel("mph").fill("200");
  await panel.click("Overrun: down");
  await panel.until(panel.road, /Reds flashing, Barriers raised/, 25);
});

test("what was done in the page, in real time, is replayed by wigwag run and by the page, to the millisecond", async () => {
  const panel = await open("egham");
  const { page } = panel;
  await page.getByLabel("Speed").selectOption("5");
  await panel.click("Run");
  await panel.click("Set route: down");
  await panel.click("Send train: down");
  await page.getByText("Reds flashing", { exact: true }).waitFor();
  await panel.click("Fail or repair: node north-right");
  await panel.click("fault node.north-right crash");
  await panel.pause();
  await panel.step(10);
  await panel.click("Log");
  const log = async () => (await page.getByRole("log").textContent()).split("\n");
  const seen = await log();
  await panel.step(2);

  const [download] = await Promise.all([page.waitForEvent("download"), panel.click("Save")]);
  const file = join(scratch(), download.suggestedFilename());
  await download.saveAs(file);
  const { stdout, stderr } = wigwag(["run", file]);
  expect(stderr).toBe("");
  expect(seen.join("\n")).toMatch(/amber on.*reds flashing.*> fault node.north-right crash.*relay dropped/s);
  expect(stdout).toContain(seen.join("\n"));
  expect(stdout).toContain(await tally(panel));

  await page.locator("[type=file]").setInputFiles(file);
  await page.getByText("Ended egham-panel.scenario.").waitFor();
  expect((await log()).slice(0, seen.length)).toEqual(seen);
});

test("an example is played to its end from the list, with its expectations and its windows", async () => {
  const { page } = await open("reigate");
  await page.getByLabel("Speed").selectOption("30");
  await page.getByLabel("Scenario").selectOption("colthrop/one-train");
  await page.getByText("Ended colthrop/one-train.").waitFor();
  expect(await page.locator(".banner").textContent()).toMatch(/✓ (\d+) of \1 expectations met/);
  expect(await page.locator(".diagram .window title").allTextContents()).toContain(
    "¶34(c): the left barriers start down 4s to 6s after the reds",
  );
});

test("a train works Wallingford by itself, and its driver is shown the white", async () => {
  const panel = await open("wallingford");
  await panel.click("Send train: down");
  await panel.step(1);
  expect([await panel.road(), await panel.reads("driver.down.white")]).toEqual([
    "Amber, Barriers raised, Sounders full",
    "red",
  ]);
  await panel.until(() => panel.reads("driver.down.white"), /white/, 10);
  expect(await panel.reads("driver.up.white")).toBe("red");
});
