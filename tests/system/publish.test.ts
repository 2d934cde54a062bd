import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer as createWebServer } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { scratch } from "../support.js";
import { client, freePort, retained, shows, startBroker } from "./broker-rig.js";
import { eventually, plugIn, printed, start, startSim, startWigwag } from "./field-rig.js";

const publish = (from, port, ...options) =>
  startWigwag(["publish", "--port", from, "--broker", `mqtt://127.0.0.1:${port}`, ...options]);

async function feed(settings?) {
  const port = await freePort();
  const broker = await startBroker(port, settings);
  const { ports, act } = await startSim("reigate", "--speed", "2");
  const lead = await plugIn(ports.control);
  const publisher = publish(lead.path, port);
  await shows(port, { format: 1, name: "reigate", state: "open", alarms: [] });
  return { port, broker, ports, act, lead, publisher };
}

test("it follows the crossing, beside another on one broker, and takes nothing from the broker", async () => {
  const { port, broker, act, publisher } = await feed();
  publish((await startSim("st-annes")).ports.control, port, "--name", "lane");
  await shows(port, { state: "open" }, "lane");

  await act("press lower");
  await shows(port, { state: "closing" });
  await shows(port, { state: "closed", since: expect.stringMatching(/^20.*Z$/) });
  await act("fault mains off");
  await shows(port, { state: "closed", alarms: ["mains"] });
  await act("fault bus cut");
  await shows(port, { state: "failed" });
  await shows(port, { state: "open" }, "lane");

  expect(broker.stderr).toMatch(/Received PUBLISH from wigwag/);
  expect(broker.stderr).not.toMatch(/SUBSCRIBE from wigwag|PUBLISH to wigwag/);
  publisher.child.kill("SIGINT");
  expect(await publisher.ended).toBe(0);
  expect(await retained(port, "reigate")).toMatchObject({ state: "unknown", reason: "the publisher was stopped" });
});

test("a dead node and a pulled lead are unknown, until they are back", async () => {
  const { port, ports, act, lead } = await feed();
  await act("fault node.control off");
  await shows(port, { state: "unknown", alarms: null });
  await act("repair node.control");
  await shows(port, { state: "open" });
  await lead.unplug();
  await shows(port, { state: "unknown" });

  const stranger = await plugIn((await startSim("st-annes")).ports.control, lead.path);
  await shows(port, { state: "unknown", reason: "the node is now st-annes's" });
  await stranger.unplug();
  await plugIn(ports.control, lead.path);
  await shows(port, { state: "open" });
});

test("a publisher that freezes or is killed is unknown, and a thawed one says nothing stale", async () => {
  const { port, act, publisher } = await feed();
  publisher.child.kill("SIGSTOP");
  await shows(port, { state: "unknown", reason: "the publisher was lost" });
  await act("press lower");
  const watcher = start("mosquitto_sub", [...client(port), "-t", "wigwag/#"]);
  await printed(watcher, /unknown/);
  publisher.child.kill("SIGCONT");
  await printed(watcher, /"state":"clos/);
  expect(watcher.stdout).not.toContain('"state":"open"');
  publisher.child.kill("SIGKILL");
  await shows(port, { state: "unknown", reason: "the publisher was lost" });
});

test("after the broker has been away, it is told the present and not the past", async () => {
  const { port, broker, act, publisher } = await feed();
  broker.child.kill("SIGKILL");
  await printed(publisher, /Lost the broker|Cannot use the broker/);
  await act("press lower");
  await printed(publisher, /closing/);
  const again = await startBroker(port);
  await shows(port, { state: expect.stringMatching(/^clos/) });
  expect(again.stderr).toContain("Received PUBLISH from wigwag");
});

test("an old status that a broker brings back from its disk expires", async () => {
  const settings = `allow_anonymous true\npersistence true\npersistence_location ${scratch()}/`;
  const { port, broker, publisher } = await feed(settings);
  broker.child.kill("SIGUSR1");
  await eventually(() => expect(broker.stderr).toContain("Saving in-memory database"));
  await shows(port, { state: "open" });
  for (const { child, ended } of [broker, publisher]) await (child.kill("SIGKILL") && ended);
  const again = await startBroker(port, settings);
  await eventually(async () => expect(await retained(port, "reigate")).toBeUndefined());
  expect(again.stderr).toContain("Received SUBSCRIBE");
});

test("with no board and a broker that refuses it, it says both and keeps trying", async () => {
  const port = await freePort();
  await startBroker(port, "allow_anonymous false");
  const publisher = publish(join(scratch(), "ttyUSB0"), port, "--name", "lane");
  await printed(publisher, /no such device\. Check the USB cable.*Trying again/);
  await printed(publisher, /Cannot use the broker at 127\.0\.0\.1:\d+: .*Not authorized/);
  publisher.child.kill("SIGTERM");
  expect(await publisher.ended).toBe(0);
});

test("messages that the broker refuses are said to be, until it takes them", async () => {
  const [port, rules] = [await freePort(), join(scratch(), "acl")];
  writeFileSync(rules, "topic read #\n");
  const broker = await startBroker(port, `allow_anonymous true\nacl_file ${rules}`);
  const publisher = publish(join(scratch(), "ttyUSB0"), port, "--name", "lane");
  await printed(publisher, /Messages to wigwag\/lane\/status are REFUSED by the broker at .*: Not authorized/);
  writeFileSync(rules, "topic #\n");
  broker.child.kill("SIGHUP");
  await printed(publisher, /now accepted/);
  await shows(port, { state: "unknown" }, "lane");
});

test("a broker under a private authority is trusted only once --ca names it", async () => {
  const [cwd, port, secure] = [scratch(), await freePort(), await freePort()];
  const make = (name, ...more) =>
    execFileSync(
      "openssl",
      [
        ..."req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256".split(" "),
        "-subj",
        `/CN=${name}`,
        "-keyout",
        `${name}.key`,
        "-out",
        `${name}.pem`,
        ...more,
      ],
      { cwd, stdio: "ignore" },
    );
  make("railway");
  make("broker", ..."-CA railway.pem -CAkey railway.key -addext subjectAltName=IP:127.0.0.1".split(" "));
  await startBroker(
    port,
    `allow_anonymous true\nlistener ${secure} 127.0.0.1\ncertfile ${cwd}/broker.pem\nkeyfile ${cwd}/broker.key`,
  );
  const words = [
    "publish",
    "--port",
    join(cwd, "ttyUSB0"),
    "--broker",
    `mqtts://127.0.0.1:${secure}`,
    "--name",
    "lane",
  ];
  await printed(startWigwag(words), /Cannot use the broker.*--ca/);
  startWigwag([...words, "--ca", join(cwd, "railway.pem")]);
  await shows(port, { reason: "the node does not answer" }, "lane");
});

test("a WebSocket at an IPv6 address is reached, and the password in its address is not printed", async ({ skip }) => {
  const server = createWebServer();
  onTestFinished(() => void server.close());
  await once(server.listen(0, "::1"), "listening").catch(() => skip("this computer has no IPv6 loopback"));
  const address = `ws://me:secret@[::1]:${server.address().port}/mqtt`;
  const publisher = startWigwag([
    "publish",
    "--port",
    join(scratch(), "ttyUSB0"),
    "--broker",
    address,
    "--name",
    "lane",
  ]);
  const [request, socket] = await once(server, "upgrade");
  socket.destroy();
  expect([request.url, request.headers["sec-websocket-protocol"]]).toEqual(["/mqtt", "mqtt"]);
  await printed(publisher, /(Lost|Cannot use) the broker at \[::1\]/);
  expect(publisher.stdout + publisher.stderr).not.toContain("secret");
});

test("a publisher that starts again ends its old connection, whose will cannot then follow", async () => {
  const port = await freePort();
  const broker = await startBroker(port);
  const lane = () => publish(join(scratch(), "ttyUSB0"), port, "--name", "lane");
  const old = lane();
  await printed(old, /Connected/);
  old.child.kill("SIGSTOP");
  await printed(lane(), /Connected/);
  await eventually(() => expect(broker.stderr).toMatch(/wigwag\w+ already connected/));
  await shows(port, { reason: "the node does not answer" }, "lane");
});

test("a link that stalls for 8 s is kept", async () => {
  const port = await freePort();
  const broker = await startBroker(port);
  const publisher = publish(join(scratch(), "ttyUSB0"), port, "--name", "lane");
  await printed(publisher, /Connected/);
  broker.child.kill("SIGSTOP");
  await new Promise((resolve) => setTimeout(resolve, 8000));
  broker.child.kill("SIGCONT");
  await shows(port, { reason: "the node does not answer" }, "lane");
  expect(publisher.stdout).not.toMatch(/Lost|Cannot use/);
});

test("a wrong WebSocket path is given as the cause", async () => {
  const server = createWebServer((_, response) => response.writeHead(404).end());
  onTestFinished(() => void server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  const address = `ws://127.0.0.1:${server.address().port}/wrong`;
  const publisher = startWigwag(["publish", "--port", join(scratch(), "tty"), "--broker", address, "--name", "lane"]);
  await printed(publisher, /Cannot use the broker at .*404\. Check the path/);
});
