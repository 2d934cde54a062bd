import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { commissionNode } from "../../../host-sim/field/commission.js";
import { LiveCrossing } from "../../../host-sim/field/live.js";
import { simulatedPort } from "../../../host-sim/field/ports/simulated-port.js";
import { DEFAULT_CONDITIONS } from "../../../host-sim/sim/words/actions.js";
import { boardNames, loadProfile } from "../../../host-sim/site/boards/library.js";
import { parseProfile } from "../../../host-sim/site/boards/parse.js";
import { REFERENCE } from "../../../host-sim/site/boards/profile.js";
import { sitePath } from "../../../host-sim/site/library.js";
import { siteData, siteDataBytes } from "../../../host-sim/site/site-data.js";
import { fixPins } from "../../../host-sim/site/wiring/fix.js";
import { schedule } from "../../../host-sim/site/wiring/schedule.js";
import { Shelf } from "../../../host-sim/view/panel/shelf.js";
import { parseSiteData } from "../../../runtime/site/site-data.js";
import { editedSite, onA16, play, scratch, siteNamed, wigwag, withOneChannel } from "../../support.js";
import { driverEngine } from "../sim/xs/support.js";
import { changed, refusal } from "./support.js";

const A16 = readFileSync("boards/kc868-a16.yaml", "utf8");
const terminals = (site) => Object.fromEntries(schedule(site, "control").map(({ point, pin }) => [point, pin]));
const example = (name) => readFileSync(`sites/${name}/one-train.scenario`, "utf8").replace(/#.*/g, "");

test("each shipped profile has the name of its file, and the reference one is the one that is built in", () => {
  expect(boardNames().map((name) => loadProfile(name).name)).toEqual(boardNames());
  expect(loadProfile("reference")).toEqual(REFERENCE);
});

test("the first format of a profile still opens", () => {
  expect(loadProfile("tests/fixtures/board-1.yaml").pinout).toEqual({
    ...{
      maintenanceKey: 14,
      heartbeat: 33,
      relayProving: 27,
      busReceive: 16,
      busTransmit: 17,
      i2cData: 4,
      i2cClock: 5,
    },
    ...{ addresses: [0x27, 0x24, 0x21, 0x22], pcf8574: false, clock: true, links: false },
    reversed: [0x2000, 0x0600, 0, 0xffff, 0, 0xffff],
  });
});

test("a copy of the reference profile gives a site the same data, byte for byte", () => {
  const copied = editedSite("egham", (text) => `${text}\nboard: ./boards/reference.yaml\n`);
  expect(siteDataBytes(copied)).toEqual(siteDataBytes(siteNamed("egham")));
});

describe("a KC868-A16", () => {
  test.each(["footpath", "open-crossing"])("runs %s as a training rig, through the drivers too", async (name) => {
    const site = editedSite(name, onA16);
    const [direct, driven] = [await play(site, example(name)), await play(site, example(name), driverEngine())];
    expect(direct.failures).toEqual([]);
    expect(direct.arrivals.map(({ verdict }) => verdict)).toEqual(["warned"]);
    expect(driven.trace).toEqual(direct.trace);
  });

  test("has its wires listed by its own labels, with lamps of a kind on one output", () => {
    const pins = terminals(editedSite("open-crossing", onA16));
    expect(pins).toMatchObject({ "maintenance-key": "HT3", "i2c-data": "gpio4", "button.local.lower": "X01" });
    expect(pins["road.north-left.red-a"]).toMatch(/^Y\d\d$/);
    expect(pins["road.south-right.red-a"]).toBe(pins["road.north-left.red-a"]);
    expect(pins["road.north-left.red-b"]).not.toBe(pins["road.north-left.red-a"]);
    expect(pins["driver.up.white"]).not.toBe(pins["driver.down.white"]);
    expect(Object.keys(pins).filter((point) => /heartbeat|proving/.test(point))).toEqual([]);
  });

  test("keeps its pins when they are fixed", () => {
    const { text, site } = fixPins(onA16(readFileSync(sitePath("open-crossing"), "utf8")), "rig.yaml", {});
    expect(text).toContain("button.local.lower: X01");
    expect(site.wires).toEqual(editedSite("open-crossing", onA16).wires);
  });

  test("is refused at a crossing, with each protection that it lacks", () => {
    const said = refusal(() => editedSite("footpath", (text) => `${withOneChannel(text)}\nboard: kc868-a16\n`));
    for (const words of ["PCF8574's outputs stay on through a reset", "flasher", "lamp proving", "trainingRig: true"])
      expect(said).toContain(words);
  });

  test("is as unsafe in the simulator as that says: a hung node leaves its green on", async () => {
    const run = await play(editedSite("footpath", onA16), "1s fault node.control hang; 5s end");
    expect(run.at("light.north.green", 1900)).toBe("on");
    expect(run.verdict("fail-safe").status).toBe("broken");
  });

  test.each([
    ["mains.available: Y01", "mains.available cannot be on Y01: that terminal is an output."],
    ["mains.available: gpio4", '"gpio4" is not a terminal of the KinCony KC868-A16'],
    ["light.north.red-proving: X01", "has no lamp proving"],
    ["light.north.green: Y01, light.south.green: y01", "are both on Y01"],
  ])("refuses pins: { %s }", (pins, words) => {
    expect(refusal(() => editedSite("footpath", (text) => `${onA16(text)}pins: { ${pins} }\n`))).toContain(words);
  });

  test.each(["relay.control dead", "clock.control stopped", "input.light.north.red-proving stuck-on"])(
    "has nothing for fault %s to act on",
    async (fault) => {
      await expect(play(editedSite("footpath", onA16), `1s fault ${fault}`)).rejects.toThrow(fault.split(" ")[0]);
    },
  );

  test("says how far a node is from fitting", () => {
    expect(refusal(() => editedSite("bench", onA16))).toContain("has room for at most 18 inputs and 16 outputs");
  });

  test("is commissioned from blank, with its key on HT3", async () => {
    const site = editedSite("footpath", onA16);
    const ignore = () => {};
    const live = new LiveCrossing(site, DEFAULT_CONDITIONS, true, { event: ignore, note: ignore, action: ignore });
    const port = simulatedPort(live.world, "control");
    live.world.runUntil(3000);
    await expect(commissionNode(port, site, "control")).rejects.toThrow("maintenance key");
    live.world.act({ do: "switch", name: "maintenance", on: true });
    expect(await commissionNode(port, site, "control")).toMatchObject({ restarted: true });
    expect([...live.blank]).toEqual([]);
    await expect(commissionNode(port, siteNamed("footpath"), "control")).rejects.toThrow("another kind of board");
  });

  test("opens in the panel", () => {
    const shelf = new Shelf([{ file: "boards/kc868-a16.yaml", text: A16 }]);
    const text = onA16(readFileSync(sitePath("footpath"), "utf8"));
    expect(shelf.open([{ file: "rig.yaml", text }]).site.profiles.control.name).toBe("kc868-a16");
  });
});

test("a board of the user's own, with every polarity, works a crossing through the drivers", async () => {
  const site = editedSite("footpath", (text) => `${onA16(text).replace("kc868-a16", "tests/fixtures/board-1.yaml")}`);
  const pins = terminals(site);
  expect(Object.values(pins)).toEqual(expect.arrayContaining(["Spare", "gpio25", "x0.a0", "x1.a0", "x2.a0", "x3.a0"]));
  const [direct, driven] = [
    await play(site, example("footpath")),
    await play(site, example("footpath"), driverEngine()),
  ];
  expect([direct.failures, driven.failures]).toEqual([[], []]);
  expect(driven.changes(/^light/).length).toBe(direct.changes(/^light/).length);
});

test.each([
  ["data: gpio4", "data: gpio7", ':7: "gpio7" is not a free pin'],
  ["data: gpio4", "data: gpio34", ":7: gpio34 is an input only"],
  ["transmit: gpio13", "transmit: gpio4", "gpio4 is already bus.transmit"],
  ["0x22, 0x21", "0x22, 0x22", "0x22 is in the list twice"],
  ["0x22,", "0x68,", '"0x68" is not an address'],
  ["[x2, x3]", "[x2, x4]", '"x4" is not a free pin'],
  ["X15, X16", "X15", "there are 16 pins and 15 labels"],
  ["Y16", "x01", "two pins are labelled x01"],
  ["use: output\n    active: low", "use: output\n    active: high", "a PCF8574 can only pull a pin low"],
  ["labels: { gpio14", "heartbeat: gpio2\nlabels: { gpio14", "needs both heartbeat and relayProving"],
  ["format: 1", "format: 2", "newer wigwag"],
])("a profile with %j as %j is refused", (from, to, words) => {
  expect(refusal(() => parseProfile(changed(A16, from, to), "b.yaml"))).toContain(words);
});

test.each([{ i2cData: 6 }, { i2cData: 5 }, { i2cClock: undefined }, { busTransmit: 35 }, { addresses: [0x22] }])(
  "a node refuses site data whose board has %j",
  (change) => {
    const data = siteData(editedSite("footpath", onA16));
    const parse = (pinout) => () => parseSiteData(Buffer.from(JSON.stringify({ ...data, pinouts: [pinout] })));
    expect(parse(data.pinouts[0])).not.toThrow();
    expect(parse({ ...data.pinouts[0], ...change })).toThrow("site data has a bad");
  },
);

test("the commands list the boards, and find a profile beside its site file", () => {
  const cwd = scratch();
  expect(JSON.parse(wigwag(["boards", "--json"]).stdout).map(({ name }) => name)).toEqual(boardNames());
  writeFileSync(join(cwd, "Mine.yaml"), A16.replace("KinCony KC868-A16\n", "Shed board\n"));
  writeFileSync(
    join(cwd, "rig.yaml"),
    onA16(readFileSync(sitePath("footpath"), "utf8")).replace("kc868-a16", "Mine.yaml"),
  );
  const { status, stdout } = wigwag(["check", join(cwd, "rig.yaml"), join(cwd, "Mine.yaml")]);
  expect(status).toBe(0);
  for (const words of ["the Shed board has no heartbeat relay", "training rig", "has 34 terminals"])
    expect(stdout).toContain(words);
});
