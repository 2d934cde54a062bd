import { describe, expect, test } from "vitest";
import { positionLinks } from "../../runtime/vital/position.js";
import { oneChannel, plainSite, play } from "../support.js";

const RELEASED = "0s route up set; 1s press lower; 30s press clear; 31s expect signal.up proceed";
const WHITE = "0s switch key-west on; 1s press lower; 30s press clear; 31s expect driver.west.white flashing";
const RESTART = (node) => `+0s fault node.${node} off; +1s repair node.${node}`;

/** Plays a scenario whose expectations must be met, and gives all that the consoles said. */
async function said(site, text) {
  const run = await play(site, text);
  expect(run.expectations.length).toBeGreaterThan(0);
  expect(run.expectations.filter(({ met }) => !met)).toEqual([]);
  return run.printed.map(({ line }) => line).join("\n");
}

describe("the guard", () => {
  test("makes a contradiction a failure, and obeys no raise until the approach lock has run", async () => {
    const text = `1s press lower; 30s fault demand.raise stuck-on; 31s expect alarm.node on; 31s console control why;
      33s repair demand.raise; 33s expect barrier.north-left.angle 0 for 2m; 45s expect alarm.any on; 45s press raise;
      160s press raise; 175s expect panel.raised on; 175s expect alarm.any off`;
    expect(await said("colthrop", text)).toMatch(/contradicted each other: .*raise/);
  });

  test.each(["wallingford", "lissue", "balnamore"])(
    "at %s, where the barriers rise by themselves, fails once for the whole of that time",
    async (site) => {
      const text = `2s fault demand.raise stuck-on; 5s repair demand.raise; 5s expect alarm.node on for 119s;
        5s expect floodlight on for 119s; 60s console control why; 150s expect alarm.any off; 150s expect panel.raised on`;
      expect(await said(site, text)).toMatch(/contradicted each other: .*raise/);
    },
  );

  test("lets no one bit free Foxfield's gates with a train inside, wherever they lie", async () => {
    const text = `1s train up 15mph unbraked; 50s expect gate.north.electric-lock held for 10s;
      52s fault demand.free-gates stuck-on; 53s expect alarm.node on`;
    await said("foxfield", text);
  });

  test("keeps the reds flashing in step meanwhile", async () => {
    const run = await play("lissue", "2s fault demand.raise stuck-on; 5s repair demand.raise; 40s end");
    const [north, south] = ["north-left", "south-left"].map((id) =>
      run.trace.filter(({ t, point, value }) => t > 10_000 && point === `road.${id}.red-b` && value === "on"),
    );
    // 60 to 90 flashes a minute, and within 50 ms of each other.
    expect(north.length).toBeGreaterThanOrEqual(30);
    expect(north.length).toBeLessThanOrEqual(45);
    expect(north.filter(({ t }) => !south.some((other) => Math.abs(other.t - t) <= 50))).toEqual([]);
  });

  test("lets no half barrier fall in silence when the demand for the sounders is lost", async () => {
    const run = await play("lissue", "1s fault demand.sounders stuck-off; 2s train up; 60s end");
    expect([run.failures, run.verdict("warning-before-descent").status]).toEqual([[], "held"]);
  });

  test("needs no new wire to stop a release bit that sticks before 'crossing clear'", async () => {
    await said(
      plainSite("colthrop"),
      "0s route up set; 1s press lower; 30s fault demand.release.up stuck-on; 30s expect signal.up danger for 5s; 31s expect alarm.node on",
    );
  });
});

describe("the permits", () => {
  test.each([
    ["colthrop", "signal.up.release", "0s route up set", "signal.up danger", "signal.up proceed"],
    ["dunmere", "driver.west.white", "0s switch key-west on", "driver.west.white off", "driver.west.white flashing"],
  ])("at %s, hold a welded %s until 'crossing clear'", async (site, output, first, held, allowed) => {
    const welded = `${first}; 0s fault output.${output} stuck-on`;
    await said(
      oneChannel(site),
      `${welded}; 0s expect ${held} for 30s; 1s press lower; 30s press clear; 31s expect ${allowed}`,
    );
    await said(plainSite(site), `${welded}; 1s expect ${allowed}`);
  });

  test("put back both signals of one track, if a welded release has cleared the second, until a route is cancelled", async () => {
    const text = `${RELEASED}; 32s route down set; 33s fault output.signal.down.release stuck-on;
      33.6s expect signal.up danger for 5m; 33.6s expect signal.down danger for 5m; 34s expect panel.buzzer on;
      35s console control why; 6m route down cancel; +1s expect signal.up proceed`;
    expect(await said(oneChannel("cullybackey-north"), text)).toMatch(/a signal cleared with no release/);
  });

  test("put back a welded signal that has cleared over an occupied section on the other line's permit", async () => {
    const text = `${RELEASED}; 32s fault track.down.crossing stuck; 33s route down set; 34s fault output.signal.down.release stuck-on;
      34.6s expect signal.up danger for 1m; 34.6s expect signal.down danger for 1m; 35s expect panel.buzzer on; 36s console control why`;
    expect(await said(oneChannel("colthrop"), text)).toMatch(/a signal cleared with no release/);
    const [wired, plain] = await Promise.all(["colthrop", plainSite("colthrop")].map((site) => play(site, text)));
    expect([wired, plain].map((run) => run.verdict("release-sections-clear").status)).toEqual(["held", "broken"]);
  });

  test("ride through a gust", async () => {
    await said("colthrop", `${RELEASED}; 32s gust barrier.south-right 450ms; 32s expect signal.up proceed for 2s`);
  });

  test("open on a barrier's own contacts, while the control node still asks for them", async () => {
    const wrong = "32s fault demand.permit stuck-on; 32s fault demand.release.up stuck-on";
    await said(
      "colthrop",
      `${RELEASED}; ${wrong}; 33s expect signal.up proceed; 33s fault barrier.south-right dislocated; 33.2s expect signal.up danger`,
    );
  });

  test("open before a raise, even with a white light welded on", async () => {
    const run = await play(
      "dunmere",
      `${WHITE}; 31s fault output.driver.west.white stuck-on; 32s press raise; 50s end`,
    );
    expect(run.when("driver.west.white", "off", 32_000)).toBeLessThan(run.changes(/angle/, 32_000)[0].t);
  });
});

test.each([
  ["lower", "1s", 82],
  ["raise", "1s press lower; 30s", 0],
])("a welded '%s' drive moves nothing, but does without the second switch", async (drive, when, angle) => {
  const text = `${when} fault output.barrier.north-left.${drive} stuck-on; +0s expect barrier.north-left.angle ${angle} for 10s`;
  await said("colthrop", text);
  expect((await play(plainSite("colthrop"), text)).expectations[0].met).toBe(false);
});

describe("a failed self-test alarms, names its cause and is journalled, and the crossing works on", () => {
  test.each([
    ["relay.north-left welded", RESTART("north-left"), /relay.north-left: It was not seen to drop/, "relay"],
    ["flasher.north-left dead", RESTART("north-left"), /flasher.north-left: It was not seen to light/, "flasher"],
    ["input.road.north-left.red-b-proving stuck-on", "", /red-b-proving: It shows current/, "lamp-proving"],
    ["input.barrier.north-left.permit-proving stuck-off", "", /north-left.permit: Its relay/, "permit"],
    ["output.barrier.north-left.permit stuck-on", "", /north-left.permit: Its relay/, "permit"],
    ["input.north-left.position-a stuck-off", "", /position links no longer match/, "position"],
    ["pin.barrier.north-left.lamps shorted", "", /north-left.lamps: Its expander pin/, "output-pin"],
  ])("%s", async (fault, then, cause, word) => {
    const works = "12s route up set; 12s press lower; 40s press clear; 41s expect signal.up proceed";
    const asks = "41s console control why; 42s console north-left alarms; 43s console north-left log 200; 47s end";
    const text = await said("colthrop", `1s fault ${fault}; ${then}; ${works}; 41s expect panel.buzzer on; ${asks}`);
    expect(text).toMatch(/node.north-left: It has failed a self-test/);
    expect(text).toMatch(cause);
    expect(text).toMatch(new RegExp(`self-test: faults .*${word}`));
  });

  test("but a quick restart, with the relay still up, fails none", async () => {
    for (let seed = 1; seed <= 4; seed++) {
      await said("bench", `seed ${seed}; 1s fault node.control crash; 8s expect alarm.any off`);
    }
  });

  test("and a mended one ends", async () => {
    const sensor = "input.road.north-left.amber-proving";
    await said(
      "bench",
      `1s fault ${sensor} stuck-on; 2s expect alarm.any on; 2s repair ${sensor}; 3s expect alarm.any off`,
    );
  });
});

describe("position links", () => {
  test("differ in at least two links between any two nodes, and from an empty plug", () => {
    const codes = [0, 1, 2, 3, 4, 5, 6, 7].map(positionLinks);
    const count = (bits) => bits.toString(2).replaceAll("0", "").length;
    expect(codes).not.toContain(0);
    for (const [index, code] of codes.entries()) {
      for (const other of codes.slice(0, index)) expect(count(code ^ other)).toBeGreaterThanOrEqual(2);
    }
  });

  test("keep a board in the wrong case from starting, and it says why", async () => {
    const text =
      "1s swap node.north-left node.south-right; 2s expect node.north-left.relay dropped for 8s; 9s console north-left why";
    expect(await said("colthrop", text)).toMatch(/links are those of north-left, but its site data is for south-right/);
  });
});

describe("contacts that have lied stay distrusted through a loss of all power", () => {
  test("at a barrier, until it has worked through a full cycle", async () => {
    const contact = "barrier.north-left.down-contact";
    await said(
      "bench",
      `1s fault ${contact} stuck-on; 2s press lower; 25s repair ${contact}; 26s fault power off; 27s repair power;
      35s route up set; 35s press lower; 45s press clear; 45s expect signal.up danger for 5s; 50s expect alarm.barrier on;
      50s route up cancel; 60s press raise; 75s press lower; 95s expect alarm.barrier off; 95s fault power off;
      96s repair power; 104s expect alarm.barrier off`,
    );
  });

  test("at a gate", async () => {
    const { gates } = plainSite("tresarrett").equipment;
    const contact = `gate.${gates[0]}.for-train-contact`;
    await said(
      "tresarrett",
      `1s fault ${contact} stuck-on; 2s repair ${contact}; 3s fault power off; 4s repair power; 12s expect alarm.gate on`,
    );
  });
});
