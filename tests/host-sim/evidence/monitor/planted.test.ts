import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { plant } from "../../../plant.js";
import { play, scratch, withOneChannel } from "../../../support.js";

const CLOSURE = "0s route up set; 1s press lower; 35s press clear; 36s train up; 116s press raise; 150s end";
const bug = (file, from, to) => ({ file: `${file}.js`, from, to });

/** Each is a bug in the firmware, the rule that must catch it, and what must be done to bring it out. */
const BUGS = [
  [
    "a short amber",
    "amber-time",
    [bug("sequencer/parts/road/closure", "settings.amberMs", "settings.amberMs - 400")],
    CLOSURE,
  ],
  [
    "right barriers first",
    "left-before-right",
    [
      bug(
        "sequencer/parts/road/road",
        "demands.lowerRight = phase === Phase.loweringRight",
        "demands.lowerRight = phase === Phase.loweringLeft || phase === Phase.loweringRight",
      ),
    ],
    CLOSURE,
  ],
  [
    "a release before the barriers are down",
    "release-when-down",
    [
      bug(
        "sequencer/kinds/signalled/interlocking",
        "const refusal = closedRefusal(",
        "if (crossing.barriers.leftDown) return Refusal.none; const refusal = closedRefusal(",
      ),
    ],
    CLOSURE,
  ],
  [
    "a release before 'crossing clear'",
    "release-after-clear",
    [
      bug(
        "sequencer/kinds/signalled/interlocking",
        "closedRefusal(crossing, settings.crossingClear)",
        "closedRefusal(crossing, false)",
      ),
    ],
    CLOSURE,
  ],
  [
    "a raise under a train",
    "raise-train-inside",
    [
      bug("sequencer/kinds/signalled/interlocking", "lineRefusal(crossing.lines[index], keyholder)", "Refusal.none"),
      bug("sequencer/kinds/signalled/protection", "opening || exposed", "exposed"),
    ],
    CLOSURE,
  ],
  [
    "no approach locking",
    "raise-locked",
    [bug("sequencer/parts/track/line", "if (line.approachLockMs > 0)", "if (line.approachLockMs > 5000)")],
    "0s route up set; 1s press lower; 35s press clear; 40s route up cancel; 156s press raise; 162s press raise; 170s end",
  ],
  [
    "reds out too soon",
    "reds-until-rising",
    [bug("sequencer/parts/road/closure", "&& !closure.redsOut", "&& closure.phase !== Phase.raising")],
    CLOSURE,
  ],
  [
    "a slow link time-out",
    "fail-safe",
    [bug("runtime/vital/frames", "LINK_TIMEOUT_MS = 480", "LINK_TIMEOUT_MS = 700")],
    "1s fault node.south-left unplugged; 5s end",
  ],
  [
    "firmware that ignores 'raise'",
    "raise-obeyed",
    [bug("sequencer/parts/operator/buttons", "points.raise & bit ? Button.raise : 0", "0")],
    "1s press lower; 35s press raise; 50s end",
  ],
  [
    "no reds for an overrun, on a noisy bus",
    "overrun-reds",
    [bug("sequencer/kinds/signalled/protection", "settings.overrunReds", "false")],
    "0s fault bus noisy; 0s train up 100mph 100m unbraked; 50s end",
  ],
  [
    "reds that go out when a node fails",
    "reds-until-rising",
    [bug("runtime/vital/signals", "FAIL_SAFE = Demand.reds |", "FAIL_SAFE =")],
    "1s press lower; 35s press raise; 50s press lower; 85s fault node.south-left unplugged; 90s end",
  ],
  [
    "a yellow that comes back by itself after the key is off",
    "yellow-proved",
    [
      bug(
        "sequencer/kinds/keyed",
        "demands.yellow = crossing.energised &&",
        "demands.yellow = (crossing.energised || phase === Phase.drooped) &&",
      ),
    ],
    "0s switch key-west on; 5s switch key-west off; 10s fault barrier.north-left.up-contact stuck-off; 15s end",
    "dunmere",
  ],
];

test.each(BUGS.map((row) => [...row, "sunningdale"].slice(0, 5)))(
  "the monitor catches %s",
  async (_, rule, bugs, text, site) => {
    expect(["held", "excused"]).toContain((await play(site, text)).verdict(rule).status);
    // The guard, the cross-checks and the second channel would stop most of these, and it is the monitor that is on trial.
    const unguarded = bug("runtime/vital/guard", "contradictory(this.policy, demands)", "false");
    const folder = scratch();
    const file = join(folder, "planted.scenario");
    writeFileSync(
      join(folder, "plain.yaml"),
      withOneChannel(readFileSync(`sites/${site}.yaml`, "utf8")).replace("crossChecks: true", "crossChecks: false"),
    );
    writeFileSync(file, `site ./plain.yaml\n${text.replaceAll(";", "\n")}`);
    const { status, stdout } = spawnSync(process.execPath, [plant([...bugs, unguarded]), "run", file, "--json"], {
      encoding: "utf8",
    });
    expect(JSON.parse(stdout).runs[0].verdicts.find((verdict) => verdict.rule === rule).status).toBe("broken");
    expect(status).toBe(1);
  },
);
