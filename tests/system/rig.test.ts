import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { scratch, WIGWAG } from "../support.js";
import { useBrowser } from "./browser.js";

const open = useBrowser();

/** Starts a command. `said` waits for something that it prints, and `ended` for its exit status. */
function start(...args) {
  const child = spawn(process.execPath, [WIGWAG, ...args]);
  const ended = once(child, "close").then(([status]) => status);
  const command = { child, ended, printed: "", said };
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (command.printed += text));
  onTestFinished(() => void child.kill("SIGKILL"));
  async function said(pattern) {
    await expect.poll(() => command.printed, { timeout: 120_000 }).toMatch(pattern);
    return pattern.exec(command.printed)[0];
  }
  return command;
}

async function bare() {
  const board = start("sim", "--bare");
  return { board, port: await board.said(/tcp:\S+(?=\n)/) };
}

test("wigwag rig gives a record of a run, and a clear error when the lead is pulled", async () => {
  const { board, port } = await bare();
  const file = join(scratch(), "a.scenario");
  writeFileSync(file, "site bench\n0s press lower\n1s expect road.north-left.amber on\n");
  const rig = start("rig", file, "--port", port, "--json");
  expect(await rig.ended).toBe(0);
  expect(JSON.parse(rig.printed)).toMatchObject({
    format: 1,
    ok: true,
    board: { erases: 2, leastFreeBytes: null },
    lead: { meanDelayMs: expect.any(Number) },
    runs: [{ site: "bench", expectations: [{ met: true }] }],
  });
  const pulled = start("rig", "bench/one-train", "--port", port);
  await pulled.said(/> /);
  board.child.kill();
  expect(await pulled.ended).toBe(2);
  expect(pulled.printed).toMatch(/the connection was lost.*was not judged/);
});

test("wigwag panel --rig works the board from the page, and ends with its figures", async () => {
  const panel = start("panel", "bench", "--rig", (await bare()).port, "--port", "0");
  const page = await open(await panel.said(/http:\S+(?=\n)/));
  await page.getByText("on the board", { exact: true }).waitFor();
  await page.getByRole("button", { name: /^lower$/i }).click();
  await page.getByRole("button", { name: "Log", exact: true }).click();
  await page
    .getByText(/amber on/)
    .first()
    .waitFor();
  await page.getByRole("button", { name: "Pause" }).click();
  await page.close();
  panel.child.kill("SIGINT");
  expect(await panel.ended).toBe(0);
  expect(panel.printed).toContain("Worst scan");
});
