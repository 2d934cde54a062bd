import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FrameReader } from "../../../runtime/vital/frames.js";
import { Demand, FAIL_SAFE, PHASE_SHIFT, RELEASES } from "../../../runtime/vital/signals.js";
import { Phase } from "../../../sequencer/parts/road/closure.js";
import { Network } from "./network.js";
import { FakeUart, fieldsOf, frame, KEY, reportFrame, word } from "./wire.js";

/** FUZZ=100 makes a campaign a hundred times as long. A failure is not shrunk, which takes minutes. */
const runs = (count) => ({ seed: 50159, numRuns: count * Number(process.env.FUZZ ?? 1), endOnFailure: true });
/** Whatever the bus does, a node is safe within this time. */
const LIMIT_MS = 600;

const between = (min, max) => fc.integer({ min, max });
/** Most stamps wrap, or pass zero, during a run. */
const salt = fc.oneof(between(2 ** 31 - 8000, 2 ** 31 - 1), between(-8000, 0), fc.noBias(fc.integer()));
const salts = fc.array(salt, { minLength: 6, maxLength: 6 });

const flip = (bytes, bit) => bytes.with((bit >> 3) % bytes.length, bytes[(bit >> 3) % bytes.length] ^ (1 << (bit & 7)));
/** A frame from another site that is right in every other way, and asks for all that it can. */
const foreign = (bytes) => {
  const fields = fieldsOf(bytes);
  return frame(bytes[0], { ...fields, body: fields.body.map((byte) => byte ^ 0xf0), key: KEY ^ 1 });
};

/** What arrives in place of the newest of the frames `sent` on one path, `count` frames into a spell of trouble. */
const THREATS = {
  deletion: () => [],
  corruption: (sent, amount, count) => [flip(sent.at(-1), amount + count * 7)],
  repetition: (sent, amount) => [sent.at(-1), sent.at(-1 - (amount % sent.length))],
  babbling: (sent, _, count) => [sent.at(-1 - count)],
  reordering: (sent, _, count) => (count % 2 ? [sent.at(-1), sent.at(-2)] : []),
  delay: (sent, amount) => [sent.at(-1 - (amount % sent.length))],
  creepingDelay: (sent, amount, count) => {
    const every = 2 + (amount % 4);
    return count % every ? [] : [sent.at(-1 - count + count / every)];
  },
  noise: (sent, amount, count) => [sent.at(-1).map((byte, at) => (byte * amount + at * count) & 0xff), sent.at(-1)],
  replay: (sent, amount, count) => [sent[(amount + count) % sent.length]],
  insertion: (sent) => [foreign(sent.at(-1)), sent.at(-1)],
  // A start byte inside a bad frame can hold the next frame back for a scan, while the reader waits for its end.
  plainInsertion: (sent) => THREATS.insertion(sent).filter((bytes, real) => real || !bytes.includes(bytes[0], 1)),
  masquerade: (sent) => [foreign(sent.at(-1))],
};

const spells = (threats) =>
  fc.array(
    fc.record({
      threat: fc.constantFrom(...threats),
      start: fc.noBias(between(30, 250)),
      scans: fc.noBias(between(1, 90)),
      amount: between(0, 250),
      /** A bit for each node that hears it. */
      hearers: between(1, 31),
    }),
    { minLength: 1, maxLength: 4 },
  );

/** Starts each spell of trouble at its own scan, counted from `firstScan`. */
function disturb(network, troubles, firstScan = 0) {
  const paths = new Map();
  network.carry = (bytes, from, to) => {
    const path = paths.get(from * 8 + to) ?? { sent: [], count: 0 };
    paths.set(from * 8 + to, path);
    path.sent.push(bytes);
    const scan = network.now / 20 - firstScan;
    const spell = troubles.find((it) => it.hearers & (1 << to) && scan >= it.start && scan < it.start + it.scans);
    path.count = spell ? path.count + 1 : 0;
    return spell ? THREATS[spell.threat](path.sent, spell.amount, path.count - 1).filter(Boolean) : [bytes];
  };
}

/** A signaller who closes the road, clears a signal, puts it back and opens the road, every three seconds. */
function operate(network) {
  const scan = (network.now / 20) % 150;
  network.forced.set("button.panel.lower", scan >= 30 && scan < 33);
  network.forced.set("route.up.set", scan >= 30 && scan < 100);
  network.forced.set("button.panel.raise", scan >= 115 && scan < 118);
  network.scan();
}

describe("fuzzing with the threats of EN 50159, on Reigate's five nodes", () => {
  test("undisturbed, the signaller's round asks for everything that could do harm", () => {
    const network = new Network("reigate", [1, 2, 3, 4, 5]);
    let driven = 0;
    for (let scan = 0; scan < 150; scan++) {
      operate(network);
      driven |= network.nodes[1].core.driven;
    }
    const harmful = Demand.lowerLeft | Demand.lowerRight | Demand.raise | Demand.release;
    expect(driven & harmful).toBe(harmful);
  });

  test("a node acts only on what was really sent, in order and within 600 ms, through restarts and wraps", () => {
    // A restart draws from all 32 bits, as the chip does. Nothing else tells one boot's frames from another's.
    const salt = fc.noBias(fc.integer());
    const restarts = fc.array(fc.record({ scan: fc.noBias(between(30, 250)), node: between(0, 2), salt }), {
      maxLength: 2,
    });
    const property = fc.property(salts, spells(Object.keys(THREATS)), restarts, (stamps, troubles, resets) => {
      const network = new Network("reigate", stamps);
      disturb(network, troubles);
      const sent = network.nodes.map(() => new Map());
      network.onSend = (bytes, from) => {
        const { stamp, body } = fieldsOf(bytes);
        sent[from].set(stamp, { at: network.now, body });
      };
      const newest = new Map();
      const check = (path, original, acted, matters) => {
        if (!original || `${original.body}` !== `${acted}`) throw new Error(`${path} acted on what was never sent`);
        if (original.at < newest.get(path)) throw new Error(`${path} went back to an older frame`);
        newest.set(path, original.at);
        const ageMs = network.now - original.at;
        if (matters && ageMs > LIMIT_MS) throw new Error(`${path} acted on a frame ${ageMs} ms old`);
      };

      while (network.now < 7000) {
        for (const { scan, node, salt } of resets) {
          if (scan * 20 === network.now) network.nodes[node] = network.boot(node, salt);
        }
        operate(network);
        const [control, ...peers] = network.nodes.map(({ core }) => core.role);
        peers.forEach(({ demands, indications, link }, index) => {
          if (demands === FAIL_SAFE) return;
          const acted = [...word(demands), ...word(indications)];
          check(`node ${index + 1}`, sent[0].get(link.controlStamp), acted, demands >> PHASE_SHIFT !== Phase.failed);
        });
        if (control.demands >> PHASE_SHIFT === Phase.failed) continue;
        for (const { node, stamp, health, inputs } of control.link.peers) {
          check(`control, from node ${node},`, sent[node].get(stamp), [health, ...inputs], true);
        }
      }
      // Safety alone could be had by never linking again.
      expect(network.run(50).sequencer.inputs.healthy).toBe(true);
    });
    fc.assert(property, runs(120));
  });

  test.each([
    ["open", false, false],
    ["closed with the signals at Danger", true, false],
    ["closed with a signal clear", true, true],
  ])("with the road %s, outputs change only towards safety", (_, closed, routeSet) => {
    const restrictive = Demand.reds | Demand.barrierLamps;
    const permissive =
      Demand.amber | Demand.lowerLeft | Demand.lowerRight | Demand.raise | RELEASES | Demand.white | Demand.secondWhite;
    let fellBack = 0;
    const property = fc.property(salts, spells(Object.keys(THREATS)), (stamps, troubles) => {
      const network = new Network("reigate", stamps);
      // A whole round comes first, so that there are old frames that ask for every movement.
      disturb(network, troubles, 300);
      while (network.now < 20 * 180) operate(network);
      network.forced = new Map([
        ["route.up.set", routeSet],
        ["button.panel.lower", closed],
      ]);
      network.run(120);
      const driven = () => network.nodes.map(({ core }) => core.driven);
      const before = driven();
      expect(before[1] & (Demand.reds | permissive)).toBe((closed ? Demand.reds : 0) | (routeSet ? Demand.release : 0));
      for (let scan = 0; scan < 350; scan++) {
        network.scan();
        driven().forEach((now, node) => {
          if (now & ~before[node] & permissive) throw new Error(`node ${node} moved a barrier or let a train through`);
          if (before[node] & ~now & restrictive) throw new Error(`node ${node} put out its lights`);
          if (now >> PHASE_SHIFT === Phase.failed) fellBack++;
        });
      }
    });
    fc.assert(property, runs(20));
    expect(fellBack).toBeGreaterThan(0);
  });

  test("repeated and foreign frames among the real ones change no output at all", () => {
    const property = fc.property(salts, spells(["repetition", "plainInsertion"]), (stamps, troubles) => {
      const twins = [new Network("reigate", stamps), new Network("reigate", stamps)];
      disturb(twins[1], troubles);
      const outputs = twins.map((network) =>
        Array.from({ length: 300 }, () => {
          operate(network);
          return network.nodes.map(({ core }) => core.outputs.on.join()).join(" ");
        }),
      );
      expect(outputs[1]).toEqual(outputs[0]);
    });
    fc.assert(property, runs(20));
  });
});

describe("between polls, at Dunmere", () => {
  const losses = fc.array(fc.noBias(between(0, 5)), { minLength: 31, maxLength: 31 });

  test.each([
    ["a press of 'lower'", "button.east.lower", true, (inputs) => (inputs.points.lower & 2) !== 0],
    ["a press of 'stop'", "button.east.stop", false, (inputs) => (inputs.points.stop & 2) !== 0],
    ["a loss of down", "barrier.north-left.down-contact", false, (inputs) => !(inputs.barriers.down & 1)],
  ])("%s of 40 ms or more reaches the sequencer, unless the link fails", (_, point, closed, shows) => {
    let delivered = 0;
    const property = fc.property(salts, losses, between(40, 50), between(2, 6), (stamps, lost, start, scans) => {
      const network = new Network("dunmere", stamps);
      network.heights.fill(0);
      const { inputs } = network.run(start).sequencer;
      expect([inputs.healthy, shows(inputs)]).toEqual([true, false]);
      let frames = 0;
      network.carry = (bytes) => (lost[frames++ % lost.length] ? [bytes] : []);
      let [seen, failed] = [false, false];
      for (let scan = 0; scan < 80; scan++) {
        network.forced.set(point, scan < scans ? closed : !closed);
        network.scan();
        seen ||= shows(inputs);
        failed ||= !inputs.healthy;
      }
      if (!failed) delivered++;
      network.carry = (bytes) => [bytes];
      expect([seen || failed, shows(network.run(50).sequencer.inputs)]).toEqual([true, false]);
    });
    fc.assert(property, runs(30));
    expect(delivered).toBeGreaterThan(20);
  });
});

describe("fuzzing the frame reader", () => {
  const junk = fc.array(fc.oneof(between(0, 255), fc.constant(0xa6), between(15, 33)), { maxLength: 200, size: "max" });
  const bodies = (minLength, maxLength) => fc.array(between(0, 255), { minLength, maxLength });
  const sound = fc.record({ node: between(0, 255), stamp: fc.integer(), inputs: bodies(0, 16) }).map(reportFrame);

  function read(reader, uart, bytes) {
    uart.arrived.push(...bytes);
    reader.receive();
    const found = [];
    for (let at = reader.next(); at >= 0; at = reader.next())
      found.push([...reader.bytes.subarray(at, at + reader.bytes[at + 1])]);
    return found;
  }

  test("finds nothing in junk that was not sent, does bounded work, and then finds its place again", () => {
    const pieces = fc.array(fc.oneof(junk, sound), { maxLength: 12 });
    const property = fc.property(pieces, between(1, 160), sound, (stream, perScan, last) => {
      const uart = new FakeUart();
      const reader = new FrameReader(uart, 0xa6, KEY);
      const expected = stream.map(String);
      for (const bytes = stream.flat(); bytes.length > 0; ) {
        const checked = reader.corrupt + reader.foreign;
        for (const found of read(reader, uart, bytes.splice(0, perScan))) {
          expect(expected).toContain(String(found));
          expected.splice(0, expected.indexOf(String(found)) + 1);
        }
        if (reader.corrupt + reader.foreign - checked > 4)
          throw new Error("more than four bad frames checked in a scan");
      }
      read(reader, uart, Array(32).fill(0));
      expect(read(reader, uart, last)).toEqual([last]);
    });
    fc.assert(property, runs(500));
  });

  test("nonsense with a right check, sent to nodes that have just started, is believed by none", () => {
    const nonsense = fc.record({
      node: between(0, 6),
      stamp: fc.noBias(fc.integer()),
      echo: fc.noBias(fc.integer()),
      body: fc.oneof(...[2, 3, 4, 8].map((length) => bodies(length, length)), bodies(0, 20)),
    });
    const property = fc.property(fc.array(nonsense, { minLength: 30, maxLength: 30 }), (frames) => {
      const network = new Network("reigate", [1, 2, 3, 4, 5]);
      network.carry = () => [];
      for (const fields of frames) {
        for (const { uart } of network.nodes) uart.arrived.push(...frame(0xd5, fields), ...frame(0xa6, fields));
        const [control, ...peers] = network.run(1).nodes.map(({ core }) => core.role);
        if (control.link.peers.some((peer) => peer.heard) || peers.some((peer) => peer.demands !== FAIL_SAFE))
          throw new Error("it was believed");
      }
    });
    fc.assert(property, runs(60));
  });

  test("believes no frame with one to five bits wrong", () => {
    const bits = fc.uniqueArray(between(0, 16 * 8 - 1), { minLength: 1, maxLength: 5 });
    const property = fc.property(sound, bits, (bytes, wrong) => {
      const uart = new FakeUart();
      const damaged = [...wrong.reduce(flip, bytes), ...Array(32).fill(0)];
      expect(read(new FrameReader(uart, 0xa6, KEY), uart, damaged)).toEqual([]);
    });
    fc.assert(property, runs(1000));
  });
});
