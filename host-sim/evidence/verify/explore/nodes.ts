import type { Parts } from "../../../../sequencer/sequencer.js";
import { nodeNames } from "../../../site/site.js";
import { always, type Cue, type Event, type Rig } from "./model.js";

/** What failed nodes may seem to report of their barriers, lamps and gates. */
const Report = { true: 0, nothing: 1, closed: 2, open: 3 };

/** The nodes. To the sequencer, any set of them failing is one input, and their reports cannot then be trusted. */
export class Nodes {
  readonly state = { healthy: true };
  report = Report.true;

  /** Before a scan, once the parts have written what is true. */
  sense({ inputs, crossing }: Rig): void {
    if (this.report === Report.true) return;
    const closed = this.report === Report.closed;
    const open = this.report === Report.open;
    const intact = closed || open;
    const { barriers, reds } = crossing as Parts;
    const [down, up] = [closed, open].map((on) => (on ? (barriers?.all ?? 0) : 0));
    Object.assign(inputs.barriers, { down, seated: down, offDown: up, high: up, up, intact: down | up });
    inputs.roadSignals.redA = inputs.roadSignals.redB = closed ? (reds?.all ?? 0) : 0;
    for (const gate of inputs.gates) {
      Object.assign(gate, { forTrain: closed, forRoad: open, locked: intact, unlocked: false });
    }
  }

  /** `reboot` gives the control node the state that it starts with. */
  events({ site, pass, crossing }: Rig, reboot: () => void): Event[] {
    const { state } = this;
    const healthy = (): boolean => state.healthy;
    const fail = (): void => {
      state.healthy = false;
    };
    const mend = (): void => {
      state.healthy = true;
    };
    const restart = (): void => {
      reboot();
      fail();
    };
    // The runtime stores which contacts have lied, but a restart may come before it has.
    const { gates = [], barriers = { distrusted: 0, unseenUp: 0 } } = crossing as Parts;
    const distrusts = (): boolean => barriers.distrusted !== 0 || gates.some(({ suspect }) => suspect);
    const restartWary = (): void => {
      const kept = barriers.distrusted;
      const suspects = gates.filter(({ suspect }) => suspect);
      restart();
      barriers.distrusted = barriers.unseenUp = kept;
      for (const gate of suspects) gate.suspect = true;
    };
    const nodes = nodeNames(site);
    const peer = nodes.at(-1) as string;
    const crash = (id: string): string => `fault node.${id} crash`;
    const cue = (...say: string[]): Cue => ({ say, thenMs: 1500 });
    const events: Event[] = [
      {
        text: "the control node restarts",
        helps: false,
        cue: cue(crash("control")),
        when: always,
        stages: [restart, mend],
      },
      {
        text: "the control node restarts, and recalls which contacts lied",
        helps: false,
        cue: cue(crash("control")),
        when: distrusts,
        stages: [restartWary, mend],
      },
    ];
    if (!pass.lastingFailure) {
      const text = "a node fails and comes back";
      return [...events, { text, helps: false, cue: cue(crash(peer)), when: healthy, stages: [fail, mend] }];
    }
    const off = `fault node.${peer} off`;
    const reports = [Report.nothing, Report.closed, Report.open, Report.true].map((report) => (): void => {
      this.report = report;
    });
    const together = (first: () => void): (() => void)[] => [
      (): void => {
        first();
        reports[0]();
      },
      ...reports.slice(1),
    ];
    const allBut = (...spared: string[]): Cue => cue(...nodes.filter((id) => !spared.includes(id)).map(crash), off);
    return [
      ...events,
      { text: "a node fails", helps: false, cue: cue(off), when: healthy, stages: [fail] },
      {
        text: "several nodes fail at once",
        helps: false,
        cue: allBut("control", peer),
        when: healthy,
        stages: together(fail),
      },
      {
        text: "every node restarts at once",
        helps: false,
        cue: allBut(peer),
        when: healthy,
        stages: together(restart),
      },
      {
        text: "the nodes come back",
        helps: true,
        cue: cue(`repair node.${peer}`),
        when: () => !state.healthy,
        stages: [mend],
      },
    ];
  }
}
