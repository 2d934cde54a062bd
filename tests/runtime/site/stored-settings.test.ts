import { describe, expect, test } from "vitest";
import { LATER } from "../../../runtime/site/old-site-data.js";
import { parseSiteData } from "../../../runtime/site/site-data.js";
import { SITE_DATA } from "../../sequencer/sites.js";

function load(site, changes = {}) {
  const data = SITE_DATA[site];
  return parseSiteData(Buffer.from(JSON.stringify({ ...data, sequencer: { ...data.sequencer, ...changes } })));
}

describe.each(Object.keys(SITE_DATA))("ours: a node checks the stored settings of %s", (site) => {
  const { sequencer } = SITE_DATA[site];

  test("it takes them as they are shipped", () => {
    expect(load(site).sequencer).toEqual(sequencer);
  });

  test("data with no lock-out time for the guard takes the approach lock's, and a bad one is refused", () => {
    const withLockOut = (lockOutMs) => {
      const data = { ...SITE_DATA[site], node: { ...SITE_DATA[site].node, lockOutMs } };
      return parseSiteData(Buffer.from(JSON.stringify(data))).node.lockOutMs;
    };
    expect([withLockOut(undefined), withLockOut(5000)]).toEqual([sequencer.approachLockMs, 5000]);
    expect(() => withLockOut(0)).toThrow("has a bad lockOutMs");
  });

  test("it refuses any that is negative, or missing with no default, by name", () => {
    for (const name of Object.keys(sequencer).filter((each) => !Array.isArray(sequencer[each]))) {
      for (const bad of name in LATER ? [-1] : [undefined, -1])
        expect(() => load(site, { [name]: bad })).toThrow(`has a bad ${name}`);
    }
  });
});
