import { describe, expect, test } from "vitest";
import { parseSiteData } from "../../runtime/site/site-data.js";
import { SITE_DATA } from "./sites.js";

/** Reads a site's stored data as a node does, with some of its settings changed. */
function load(site, changes = {}) {
  const data = { ...SITE_DATA[site], sequencer: { ...SITE_DATA[site].sequencer, ...changes } };
  return parseSiteData(new TextEncoder().encode(JSON.stringify(data)));
}

describe.each([
  ["tresarrett", { gateUnlockedMs: 0, gateOpenMs: 0, handSignalMs: 0 }],
  ["foxfield", { gateUnlockedMs: 0, gateOpenMs: 0, bothWays: 1, summit: 1 }],
  ["lissue", { strikeInTracks: 3, leavingMs: 0, bothDownFirst: 1, fasterWarble: 1, notRaisedMs: 0 }],
  ["wallingford", { strikeInTracks: 0, timeOutMs: 0, whiteOutMs: 0 }],
])("ours: a node at %s", (site, bad) => {
  test("accepts the settings of its site file", () => {
    expect(load(site).sequencer).toEqual(SITE_DATA[site].sequencer);
  });

  test.each(Object.entries(bad))("refuses stored data whose %s is %i", (name, value) => {
    expect(() => load(site, { [name]: value })).toThrow(`site data has a bad ${name}`);
  });
});
