import { describe, expect, test } from "vitest";
import { SelfTest, SelfTests } from "../../../runtime/vital/self-tests.js";
import { Demand, Lamp } from "../../../runtime/vital/signals.js";

/** The four tests of a working node take turns, 40 ms apart. */
const ROUND_MS = 160;

/** Node 1, with two ports and two permits. The tests set what the hardware does in `is`. */
function bench(provedLamps = 0) {
  const is = { relay: false, locked: false, driven: 0, drawing: 0, stuck: undefined, misdriven: {}, links: 1 };
  const board = { misdriven: (port) => is.misdriven[port] ?? 0, position: () => is.links };
  const contacts = {
    provedLamps,
    ready: true,
    failedPort: -1,
    lampsSettled: true,
    closed: [0, 1, 1],
    drawing: () => is.drawing,
    sensorStuckOn: () => is.stuck,
  };
  const on = new Uint16Array(11);
  const site = { node: 1, data: { node: { positionLinks: true }, wiring: { kinds: [] } } };
  const tests = new SelfTests(board, site, [{ port: 3 }, { port: 4 }], contacts, { on }, { backContacts: [1, 2] });
  const run = (ms, changes = {}) => {
    Object.assign(is, changes);
    for (; ms > 0; ms -= 20) tests.scan(20, is.driven, is.relay, is.locked);
    return tests.failed;
  };
  return { tests, contacts, on, run };
}

function working() {
  const node = bench();
  node.run(20);
  node.run(0, { relay: true });
  return { ...node, rounds: (count, changes?) => node.run(count * ROUND_MS, changes) };
}

describe("ours: as a node starts", () => {
  test("nothing is judged until its inputs are known", () => {
    const { tests, contacts, run } = bench();
    contacts.ready = false;
    expect([run(5000), tests.starting]).toEqual([0, true]);
    contacts.ready = true;
    expect([run(20), tests.starting]).toEqual([0, false]);
  });

  test("a relay that has not dropped in 700 ms has failed, and the node then works on", () => {
    const { tests, run } = bench();
    expect([run(680, { relay: true }), tests.starting]).toEqual([0, true]);
    expect([run(20), tests.starting, run(5000)]).toEqual([SelfTest.relay, false, SelfTest.relay]);
  });

  test("the hardware flasher must be seen to light each red, and only with the relay down", () => {
    const { tests, run } = bench(Lamp.amber | Lamp.redA | Lamp.redB);
    run(600, { relay: true, drawing: Lamp.redA | Lamp.redB });
    expect([run(500, { relay: false, drawing: Lamp.redA }), tests.starting]).toEqual([0, true]);
    expect([run(20, { drawing: Lamp.redB }), tests.starting]).toEqual([0, false]);
  });

  test("a flasher that has not lit both within 1 s of the drop has failed", () => {
    const { tests, run } = bench(Lamp.redA | Lamp.redB);
    run(600, { relay: true });
    expect([run(1000, { relay: false, drawing: Lamp.redA }), tests.starting]).toEqual([0, true]);
    expect([run(20), tests.starting]).toEqual([SelfTest.flasher, false]);
  });
});

describe("ours: in a working node", () => {
  test("sound equipment fails nothing", () => {
    const { tests, rounds } = working();
    expect([rounds(20), tests.lampPin, tests.pin]).toEqual([0, -1, -1]);
  });

  test("the guard's lock-out is reported at the next turn, for as long as it lasts", () => {
    const { run } = working();
    expect([run(20, { locked: true }), run(20), run(40, { locked: false })]).toEqual([0, SelfTest.demands, 0]);
  });

  test("a board in the wrong case is found within a round", () => {
    const { rounds } = working();
    expect([rounds(1, { links: 2 }), rounds(1, { links: 1 })]).toEqual([SelfTest.position, 0]);
  });

  test.each([
    ["the relay is down", ({ run }, bad) => run(0, { relay: !bad })],
    ["the inputs are not known", ({ contacts }, bad) => (contacts.ready = !bad)],
    ["a port has failed", ({ contacts }, bad) => (contacts.failedPort = bad ? 0 : -1)],
  ])("nothing is tested while %s, and a doubt starts afresh afterwards", (_, spoil) => {
    const node = working();
    node.rounds(1, { stuck: 50 });
    spoil(node, true);
    expect(node.rounds(5, { links: 2 })).toBe(0);
    spoil(node, false);
    expect([node.rounds(1, { links: 1 }), node.rounds(1)]).toEqual([0, SelfTest.lampProving]);
  });

  test("a lamp sensor fails if it is closed in the dark at two turns running", () => {
    const { tests, rounds } = working();
    expect([rounds(1, { stuck: 0 }), rounds(1, { stuck: undefined }), rounds(1, { stuck: 0 })]).toEqual([0, 0, 0]);
    expect([rounds(1), rounds(3), tests.lampPin]).toEqual([SelfTest.lampProving, SelfTest.lampProving, 0]);
  });

  test("it passes again only with every lamp dark and settled, and every sensor open", () => {
    const { contacts, rounds } = working();
    rounds(2, { stuck: 50 });
    for (const driven of [Demand.amber, Demand.reds])
      expect(rounds(2, { stuck: undefined, driven })).toBe(SelfTest.lampProving);
    expect(rounds(1, { stuck: 50, driven: 0 })).toBe(SelfTest.lampProving);
    contacts.lampsSettled = false;
    expect(rounds(2, { stuck: undefined })).toBe(SelfTest.lampProving);
    contacts.lampsSettled = true;
    expect(rounds(1)).toBe(0);
  });

  test("lamps that have just changed are not judged", () => {
    const { contacts, rounds } = working();
    contacts.lampsSettled = false;
    expect(rounds(5, { stuck: 50 })).toBe(0);
  });

  test.each([0, 1])("an output that does not read back as %i stands failed until it does", (level) => {
    const { tests, on, rounds } = working();
    on[3] = on[4] = level << 5;
    expect([rounds(1, { misdriven: { 4: 1 << 5 } }), tests.pin]).toEqual([SelfTest.outputPin, 4 * 16 + 5]);
    on[4] ^= 1 << 5;
    expect(rounds(2, { misdriven: {} })).toBe(SelfTest.outputPin);
    on[4] ^= 1 << 5;
    expect([rounds(1), tests.pin]).toEqual([0, -1]);
  });

  test.each([
    ["welded", 1, 0],
    ["welded", 2, 0],
    ["dead", 2, 1],
  ])(
    "a permit that is %s, by input %i, fails at its third turn, and passes only when right in that state",
    (_, input, asked) => {
      const { contacts, rounds } = working();
      const set = (permitting, wrong) => {
        contacts.closed = [0, 1 - permitting, 1 - permitting];
        if (wrong) contacts.closed[input] = permitting;
        return { driven: permitting ? Demand.permit : 0 };
      };
      expect([rounds(2, set(asked, true)), rounds(1, set(asked, false))]).toEqual([0, 0]);
      expect([rounds(2, set(asked, true)), rounds(1), rounds(3)]).toEqual([0, SelfTest.permit, SelfTest.permit]);
      expect([rounds(3, set(1 - asked, false)), rounds(2, set(asked, true))]).toEqual([
        SelfTest.permit,
        SelfTest.permit,
      ]);
      expect(rounds(1, set(asked, false))).toBe(0);
    },
  );
});
