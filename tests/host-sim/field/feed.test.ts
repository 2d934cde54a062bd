import { expect, test } from "vitest";
import { parseBroker } from "../../../host-sim/field/feed/broker.js";
import { discoveryNotices } from "../../../host-sim/field/feed/discovery.js";
import { Feed, statusTopic } from "../../../host-sim/field/feed/feed.js";
import { NodeConsole } from "../../../host-sim/field/ports/node-console.js";
import { REPLIES } from "../../../host-sim/field/ports/replies.js";
import { simulatedPort } from "../../../host-sim/field/ports/simulated-port.js";
import { NOON, simulate } from "./support.js";

test("it follows a closure, and says open only while every barrier is up", async () => {
  const { world } = simulate("reigate", "start 2026-06-01 12:00; 1s end");
  const node = new NodeConsole(simulatedPort(world, "control"));
  const feed = new Feed();
  const seen = new Map();
  const actions = {
    2: { do: "press", button: "lower", at: "panel" },
    32: { do: "press", button: "raise", at: "panel" },
    50: { do: "fault", target: "bus", kind: "cut" },
  };
  for (let second = 1; second < 55; second++) {
    world.runUntil(second * 1000);
    if (actions[second]) world.act(actions[second]);
    feed.heard(await node.ask("status", REPLIES.status), NOON + world.now);
    const { state, since } = feed.status;
    if (state === "open") expect(world.value("barrier.south-right.angle")).toBe(82);
    seen.set(`${state} ${since}`, [state, (Date.parse(since) - NOON) / 1000]);
  }
  const changes = [...seen.values()].slice(1);
  expect(changes.map(([state]) => state)).toEqual(["closing", "closed", "open", "failed"]);
  for (const [index, second] of [2, 26, 40, 50].entries())
    expect(Math.abs(changes[index][1] - second)).toBeLessThanOrEqual(3);
  expect(feed.status.alarms).toContain("node");
});

test("a lost node is unknown from when it was lost, with no claim about its alarms", () => {
  const feed = new Feed();
  feed.heard({ state: "open", forMs: 5000, since: null, alarms: [], faults: [] }, NOON);
  expect(feed.status).toMatchObject({ state: "open", since: "2026-06-01T10:59:55Z" });
  feed.lost("gone", NOON + 1000);
  feed.lost("gone", NOON + 9000);
  expect(feed.status).toEqual({
    state: "unknown",
    since: "2026-06-01T11:00:01Z",
    alarms: null,
    faults: null,
    reason: "gone",
  });
});

test("a name is one level of the topic, and never a wildcard", () => {
  expect(statusTopic("rail/south", "Mill Lane/#+")).toBe("rail/south/Mill%20Lane%2F%23%2B/status");
  for (const prefix of ["", "a/#", "$SYS", "a//b"]) expect(() => statusTopic(prefix, "egham")).toThrow("--prefix");
});

test("a broker's address needs its scheme and host, and a bad one is not repeated", () => {
  expect(parseBroker("mqtts://me:p%40ss@[::1]")).toMatchObject({
    host: "::1",
    port: 8883,
    username: "me",
    password: "p@ss",
  });
  for (const text of ["", "localhost", "mqtt://", "http://me:secret@127.0.0.1"]) {
    expect(() => parseBroker(text)).toThrow(/^--broker is not(?!.*secret)/);
  }
});

test("a password with no user name is refused at once", () => {
  expect(() => parseBroker("mqtt://:secret@127.0.0.1")).toThrow(/^The broker's password has no user name(?!.*secret)/);
});

test("Home Assistant is never shown health that nothing has vouched for", () => {
  const available = (status) =>
    discoveryNotices("ha", "wigwag/a/status", "a").flatMap(({ payload }) => {
      const { name, availability } = JSON.parse(payload);
      const jinja = availability
        ? /^\{\{ 'online' if (.*) else 'offline' \}\}$/.exec(availability[0].value_template)[1]
        : "true";
      const words = { "is defined": "!== undefined", " and ": " && ", " or ": " || ", " | length": ".length" };
      const script = Object.entries(words).reduce((text, [from, to]) => text.replaceAll(from, to), jinja);
      return new Function("value_json", `return ${script}`)(status) ? [name] : [];
    });
  expect(available({ state: "open", warnings: [] }).length).toBe(6);
  expect(available({ state: "unknown" })).toEqual(["Contact"]);
  expect(available({ state: "unknown", warnings: [] })).toEqual(["Contact"]);
  expect(available({ state: "unknown", warnings: ["a gap"] })).toEqual(["Warning", "Warnings", "Contact"]);
  expect(available({ state: "open" })).toEqual(["Road", "Alarms and faults", "Alarm", "Contact"]);
});
