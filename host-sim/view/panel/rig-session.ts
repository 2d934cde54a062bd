import { InputError } from "../../base/text/input-error.js";
import { checkForRig, type Exchange, RemoteNode, whyNotOnRig } from "../../sim/rig/remote-node.js";
import { parseScenario } from "../../sim/scenario/parse.js";
import { DEFAULT_CONDITIONS } from "../../sim/words/actions.js";
import { NodeWatch } from "./nodes.js";
import { Session } from "./session.js";
import type { Choice } from "./shelf.js";

/** Time that the lead cannot keep up with is dropped, beyond this. */
const OWED_MS = 250;

/** The page cannot look inside a real board, so it goes by the relays, and leaves the reasons to the console. */
class RelayWatch extends NodeWatch {
  constructor(private readonly session: Session) {
    super(
      () => session.now,
      () => {},
      () => {},
    );
  }

  override trouble(): undefined {
    return undefined;
  }

  override link(name: string): { text: string; sound: boolean } {
    const sound = this.session.value(`node.${name}.relay`) === "held";
    return { text: name === "control" ? "on the board" : "simulated", sound };
  }
}

/** A session whose control node runs on a rig. Time that is asked for passes as the board answers. */
export class RigSession extends Session {
  override readonly nodes: NodeWatch = new RelayWatch(this);
  /** Settles once all the time that was asked for has passed. */
  working: Promise<void> | undefined;
  private untilMs = 0;
  private failure: unknown;

  private constructor(
    choice: Choice,
    private readonly node: RemoteNode,
  ) {
    super(choice, undefined, node.world);
  }

  static async open(choice: Choice, exchange: Exchange): Promise<RigSession> {
    let session: RigSession | undefined;
    if (choice.scenario) checkForRig(choice.scenario);
    const node = new RemoteNode(choice.site, choice.scenario ?? DEFAULT_CONDITIONS, exchange, (text) =>
      session?.note(text),
    );
    await node.warmUp();
    session = new RigSession(choice, node);
    return session;
  }

  /** Throws if the lead has failed since the last call. */
  override advance(ms: number): void {
    if (this.failure) throw this.failure;
    this.untilMs = Math.min(
      Math.max(this.untilMs, this.now) + Math.floor(ms),
      this.now + Math.max(Math.floor(ms), OWED_MS),
    );
    this.working ??= this.work()
      .catch((error) => {
        this.failure = error;
      })
      .finally(() => {
        this.working = undefined;
      });
  }

  override act(text: string): void {
    const [step] = parseScenario(`0s ${text}`, "typed", () => this.site).scenario.steps;
    const cause = step && whyNotOnRig(step.action);
    if (cause) throw new InputError(`${text}: ${cause}`);
    super.act(text);
  }

  private async work(): Promise<void> {
    for (let was = -1; this.now < this.untilMs && this.now !== was; ) {
      was = this.now;
      await this.node.step(this.untilMs, (t) => super.advance(t - this.now));
    }
  }
}
