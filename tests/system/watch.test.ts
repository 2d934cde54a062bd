import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { readLogs } from "../../host-sim/field/logs/read-log.js";
import { parseLog } from "../host-sim/field/support.js";
import { scratch } from "../support.js";
import { client, freePort, shows, startBroker } from "./broker-rig.js";
import { PHONE, unreadable, useBrowser } from "./browser.js";
import { eventually, finish, plugIn, printed, runWigwag, start, startSim, startWigwag } from "./field-rig.js";

const open = useBrowser();
const NOON = ["--start", "2026-06-01 12:00"];

async function startWatch(port, dir, ...options) {
  const running = startWigwag(["watch", "--port", port, "--dir", dir, "--listen", "0", "--http", "0", ...options]);
  await printed(running, /use --port \S+\n/);
  const [, url, shared] = /page is at (\S+).*use --port (\S+)/s.exec(running.stdout);
  return Object.assign(running, { url, shared });
}

/** Every line as it stands in the files, so that a record that is there twice shows. */
const archived = (folder) =>
  readdirSync(folder)
    .sort()
    .flatMap((name) =>
      readFileSync(join(folder, name), "utf8")
        .split("\n")
        .slice(1, -1)
        .map((line) => JSON.parse(line).seq),
    );

test("no record is lost or doubled through a full disk, a killed process, a pulled lead and a restart", async () => {
  const { ports, act } = await startSim("st-annes", "--speed", "4", ...NOON);
  const [dir, kept] = [scratch(), () => archived(join(dir, "control"))];
  const stir = () => act("switch maintenance on", "+1s switch maintenance off", "+1s switch maintenance off");
  let lead = await plugIn(ports.control);
  let watch = await startWatch(lead.path, dir);
  const caughtUp = () =>
    eventually(async () => {
      const { end } = JSON.parse((await runWigwag(["console", "--port", watch.shared, "--json", "log 0"])).stdout);
      expect(kept()).toEqual(Array.from({ length: end }, (_, seq) => seq));
    });
  await caughtUp();

  // A limit on a file's size cuts a write short in the middle of a line, as a full disk does.
  const limit = (bytes) => execFileSync("prlimit", [`--pid=${watch.child.pid}`, `--fsize=${bytes}:unlimited`]);
  limit(statSync(join(dir, "control/2026-06-01.jsonl")).size + 50);
  await stir();
  await printed(watch, /control is NOT being archived: .*cannot write/);
  expect((await (await fetch(`${watch.url}status.json`)).json()).warnings).toEqual([
    expect.stringContaining("not being archived"),
  ]);
  limit("unlimited");
  await printed(watch, /being archived again/);

  await stir();
  await (watch.child.kill("SIGKILL") && watch.ended);
  await stir();
  watch = await startWatch(lead.path, dir);
  await printed(watch, /open/);
  await lead.unplug();
  await act("fault node.control off", "+1s repair node.control");
  await stir();
  lead = await plugIn(ports.control, lead.path);
  await caughtUp();

  const whole = parseLog((await runWigwag(["log", "--port", watch.shared])).stdout, "download");
  expect(readLogs(join(dir, "control/2026-06-01.jsonl"))[0]).toMatchObject({ records: whole.records, badLines: [] });
  watch.child.kill("SIGTERM");
  expect(await watch.ended).toBe(0);
});

test("the console is shared within its limits, and a blank node is commissioned through it", async () => {
  const { ports, act } = await startSim("st-annes", "--blank");
  const watch = await startWatch(ports.control, scratch());
  await printed(watch, /no site data/);
  await act("switch maintenance on");
  expect(await runWigwag(["commission", "st-annes", "--node", "control", "--port", watch.shared])).toMatchObject({
    status: 0,
  });

  const join = async () => {
    const socket = connect(Number(new URL(watch.shared).port), "127.0.0.1").setEncoding("latin1");
    const heard = { socket, stdout: "" };
    socket.on("data", (text) => (heard.stdout += text)).on("error", () => {});
    onTestFinished(() => void socket.destroy());
    await once(socket, "connect");
    return heard;
  };
  const clients = [];
  while (clients.length < 8) clients.push(await join());
  clients[0].socket.write("half a li");
  clients[1].socket.write(`${"x".repeat(200)}\r`);
  for (const [index, { socket }] of clients.slice(2).entries()) socket.write(`log ${index} json\r`);
  await printed(clients[1], /longer than 127/);
  for (const [index, each] of clients.slice(2).entries()) {
    await printed(each, /\}\r\ncontrol> $/);
    expect(JSON.parse(/^\{.*/m.exec(each.stdout)[0]).entries.length).toBe(index);
  }
  expect(await runWigwag(["console", "--port", watch.shared, "why"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("busy"),
  });

  clients[2].socket.write("POST / HTTP/1.1\r\n\r\nrestart\r\n");
  await once(clients[2].socket, "close");
  expect(clients[2].stdout).not.toContain("Restarting");
});

test("the page and the feed follow the crossing, and Home Assistant is told of it", async () => {
  const port = await freePort();
  const broker = await startBroker(port);
  const { ports, act } = await startSim("reigate", "--speed", "8", ...NOON);
  const dir = scratch();
  const watch = await startWatch(ports.control, dir, "--broker", `mqtt://127.0.0.1:${port}`);
  await act("fault barrier.north-left slow", "press lower", "+45s press raise", "+25s fault mains off");
  await shows(port, {
    state: "open",
    alarms: expect.arrayContaining(["mains"]),
    warnings: expect.arrayContaining([expect.stringMatching(/^barrier.north-left takes .* the Order's limit/)]),
  });

  await eventually(async () => expect(await (await fetch(watch.url)).text()).toContain("<th>Lasted"));
  const page = await open(watch.url);
  const reads = (id) => page.locator(id).innerText();
  await eventually(async () => expect(await reads("body")).toMatch(/Open to the road.*What to do.*\nmains\t.+\t.+/s));
  expect(await reads("#closures")).toMatch(/2026-06-01.*Closures\s+1\b/s);
  expect(await reads("#warnings")).toContain("barrier.north-left");
  expect(await page.locator("#travel svg").count()).toBe(4);
  expect(await page.locator("form, input, button").count()).toBe(0);
  expect((await fetch(watch.url, { method: "POST" })).status).toBe(405);
  await page.setViewportSize(PHONE.viewport);
  expect(await unreadable(page)).toEqual([]);

  // A tab that is left open shows nothing old while the watch is away, and comes back with it.
  watch.child.kill("SIGSTOP");
  await page.locator("#state.unknown", { hasText: "wigwag watch does not answer" }).waitFor();
  expect(await page.locator("section").count()).toBe(0);
  watch.child.kill("SIGCONT");
  await page.locator("#state.open").waitFor();

  const { stdout } = await finish(
    start("mosquitto_sub", [...client(port), "-t", "homeassistant/#", "-v", "--retained-only", "-C", "6"]),
  );
  const notices = stdout
    .trim()
    .split("\n")
    .map((line) => [line.split(" ")[0], JSON.parse(line.slice(line.indexOf(" ")))]);
  expect(new Set(notices.map(([, { unique_id }]) => unique_id)).size).toBe(6);
  for (const [topic, notice] of notices) {
    expect(topic).toMatch(/^homeassistant\/(binary_)?sensor\/[a-zA-Z0-9_-]+\/config$/);
    expect(notice).toMatchObject({
      state_topic: "wigwag/reigate/status",
      device: { identifiers: ["wigwag__reigate"] },
      expire_after: 30,
    });
  }
  expect(broker.stderr).not.toMatch(/SUBSCRIBE from wigwag/);

  await eventually(() => expect(readdirSync(dir).sort()).toEqual(Object.keys(ports).sort()));
  const { stdout: far } = await runWigwag([
    "console",
    "--port",
    watch.shared,
    "--node",
    "south-left",
    "--json",
    "version",
  ]);
  expect(JSON.parse(far).node).toBe("south-left");

  await act("fault node.control off");
  await shows(port, { state: "unknown" });
  await page.locator("#state.unknown").waitFor();
  expect(await reads("#alarms")).toContain("Not known");
});

test("the road is never open beside a silent node", async () => {
  const { ports, act } = await startSim("lissue");
  const watch = await startWatch(ports.control, scratch());
  const seen = [];
  const until = (pattern) =>
    eventually(async () => {
      const { state, findings } = await (await fetch(`${watch.url}status.json`)).json();
      seen.push(`${state} ${findings?.faults.map(({ subject }) => subject) ?? ""}`);
      expect(seen.at(-1)).toMatch(pattern);
    });
  await until(/^open/);
  await act("fault node.south-left off");
  await until(/^failed.*south-left/);
  expect(seen.filter((it) => /^open.*south-left/.test(it))).toEqual([]);
});
