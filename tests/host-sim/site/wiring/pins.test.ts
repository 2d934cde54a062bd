import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sitePath } from "../../../../host-sim/site/library.js";
import { parseSite } from "../../../../host-sim/site/parse.js";
import { pinName } from "../../../../host-sim/site/pins.js";
import { siteDataBytes } from "../../../../host-sim/site/site-data.js";
import { parseSiteData } from "../../../../runtime/site/site-data.js";
import { editedSite, oneChannel, plainSite, play, SITES, siteNamed } from "../../../support.js";

const EGHAM = readFileSync(sitePath("egham"), "utf8");
const FIRST_PIN_LINE = EGHAM.split("\n").length + 1;
const withPins = (...lines) => parseSite(`${EGHAM}pins:\n  ${lines.join("\n  ")}\n`, "my.yaml");
const pinsOf = (site) => Object.fromEntries(site.wires.map((wire) => [wire.name, `${wire.node} ${pinName(wire.pin)}`]));
const RED = "road.north-left.red-a";
const DOWN = "barrier.north-left.down-contact";

describe("the automatic assignment", () => {
  test("is inputs and then outputs, each alphabetically, on the first pin that suits", () => {
    const own = oneChannel("egham").wires.filter((wire) => wire.node === "north-right");
    expect(Object.fromEntries(own.map((wire) => [wire.name.split(".")[2], pinName(wire.pin)]))).toEqual({
      "angle-contact": "x0.a0",
      "down-contact": "x0.a1",
      seated: "x0.a1",
      intact: "x0.a2",
      "off-down-contact": "x0.a3",
      "up-contact": "x0.a4",
      "amber-proving": "x0.a5",
      "red-a-proving": "x0.a6",
      "red-b-proving": "x0.b0",
      lamps: "x0.a7",
      lower: "x0.b1",
      raise: "x0.b2",
      amber: "x0.b3",
      "red-a": "x0.b4",
      "red-b": "x0.b5",
      // The cross-checks come after.
      "permit-proving": "x0.b6",
      enable: "x0.b7",
      permit: "x1.a0",
    });
  });

  // People wire crossings to these. If this fails, put the code right, not the fixture.
  test.each(Object.keys(JSON.parse(readFileSync("tests/fixtures/pins-1.json", "utf8"))))(
    "of %s is as it was first released",
    (name) => {
      const released = JSON.parse(readFileSync(new URL("../../../fixtures/pins-1.json", import.meta.url), "utf8"));
      expect(pinsOf(plainSite(name))).toEqual(released[name]);
      expect(pinsOf(siteNamed(name))).toMatchObject(released[name]);
    },
  );

  test.each(SITES)("of %s does not depend on the order of any list", (name) => {
    const reversed = editedSite(name, (text) =>
      text.replace(
        /^( {2}[\w-]+: )\[(.*?)\]/gm,
        (_, key, items) => `${key}[${items.split(", ").reverse().join(", ")}]`,
      ),
    );
    expect([reversed.nodes, reversed.equipment]).not.toEqual([siteNamed(name).nodes, siteNamed(name).equipment]);
    expect(pinsOf(reversed)).toEqual(pinsOf(siteNamed(name)));
  });
});

describe("the site file's pins", () => {
  test("are obeyed in any letter case, and the rest keep clear of them", () => {
    const pins = pinsOf(withPins(`${DOWN}: GPIO25`, `${RED}: x0.A0`, "road.south-left.red-a: x7.b7"));
    expect(pins[DOWN]).toBe("north-left gpio25");
    expect(pins["barrier.north-left.seated"]).toBe("north-left gpio25");
    expect(pins[RED]).toBe("north-left x0.a0");
    expect(pins["barrier.north-left.angle-contact"]).toBe("north-left x0.a1");
    expect(pins["road.south-left.red-a"]).toBe("south-left x7.b7");
  });

  test("work a closure", async () => {
    const site = withPins(
      `${DOWN}: gpio14`,
      `${RED}: gpio33`,
      "signal.up.release: gpio25",
      "button.panel.lower: x5.b6",
    );
    const run = await play(site, "0s route up set; 1s press lower; 35s press clear; +1s expect signal.up proceed");
    expect(run.failures).toEqual([]);
    expect(run.when(RED, "on")).toBeGreaterThan(3750);
  });

  test.each([
    ["road.north-left.red-c: x0.a0", /is not a point of this site. Did you mean "road.north-left.red-a"/],
    ["constructor: x0.a0", /is not a point/],
    ["barrier.north-left.seated: x0.a0", /no wire of its own. Give the pin to barrier.north-left.down-contact/],
    [`${RED}: 25`, /"25" is not a pin. Write one such as gpio25/],
    [`${RED}: x8.a0`, /there is no x8.a0/],
    [`${RED}: x0.c0`, /there is no x0.c0/],
    [`${RED}: x0.a8`, /there is no x0.a8/],
    [`${RED}: gpio4`, /every node uses it for heartbeat. Use gpio13/],
    [`${DOWN}: gpio23`, /every node uses it for maintenance-key/],
    [`${DOWN}: gpio12`, /strapping pin/],
    [`${RED}: gpio6`, /the ESP32's flash/],
    [`${RED}: gpio24`, /the ESP32 has no gpio24/],
    [`${RED}: gpio48`, /the ESP32 has no gpio48/],
    [`${RED}: gpio34`, /input only/],
    [`${DOWN}: gpio39`, /no pull-up/],
    [`${RED}: gpio14`, /pulses while the chip boots/],
    [`${DOWN}: x0.a7`, /outputs only. Use a0 to a6/],
    [`${DOWN}: x1.b7`, /outputs only/],
    ["button.panel.stop: gpio25", /only an expander latches a press/],
  ])("refuses %s", (line, cause) => {
    expect(() => withPins(line)).toThrow(cause);
    expect(() => withPins(line)).toThrow(`my.yaml:${FIRST_PIN_LINE}: `);
  });

  test("refuses a clash at its second line, but not the same pin on two nodes", () => {
    expect(() => withPins(`${RED}: x0.a0`, `${DOWN}: x0.a0`)).toThrow(
      `my.yaml:${FIRST_PIN_LINE + 1}: ${DOWN} and ${RED} are both on x0.a0 of node north-left.`,
    );
    expect(() => withPins(`${RED}: gpio25`, "road.south-left.red-a: gpio25")).not.toThrow();
  });

  test.each([
    [RED, [13, 16, 17, 25, 26, 32, 33]],
    [DOWN, [13, 14, 16, 17, 25, 26, 32, 33]],
    ["button.panel.lower", []],
  ])("%s may have only these GPIO: %j", (point, allowed) => {
    const accepted = Array.from({ length: 50 }, (_, gpio) => gpio).filter((gpio) => {
      try {
        return withPins(`${point}: gpio${gpio}`);
      } catch {
        return false;
      }
    });
    expect(accepted).toEqual(allowed);
  });

  test("whatever is accepted, the firmware accepts too", () => {
    const point = fc.constantFrom(...siteNamed("egham").wires.map((wire) => wire.name));
    let accepted = 0;
    const holds = fc.property(fc.dictionary(point, fc.nat(175), { minKeys: 1, maxKeys: 4 }), (pins) => {
      let site: ReturnType<typeof withPins>;
      try {
        site = withPins(...Object.entries(pins).map(([name, pin]) => `${name}: ${pinName(pin)}`));
      } catch (error) {
        expect(error.message).toMatch(/^my.yaml:\d+: /);
        return;
      }
      accepted++;
      expect(parseSiteData(siteDataBytes(site)).wiring.pins).toHaveLength(site.wires.length);
    });
    fc.assert(holds, { seed: 1, numRuns: 100 });
    expect(accepted).toBeGreaterThan(15);
  });
});
