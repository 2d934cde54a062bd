import { type ChildProcess, spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Readable, Writable } from "node:stream";
import { PACKAGE_ROOT } from "../../base/files/package.js";
import { InputError } from "../../base/text/input-error.js";
import { xsnapBinary } from "./binary.js";

/** One of the scripts that scripts/build-xs.js makes. */
export function readBundle(name: "firmware" | "world" | "replay"): string {
  try {
    return readFileSync(join(PACKAGE_ROOT, "dist/xs", `${name}.js`), "utf8");
  } catch {
    throw new InputError(`dist/xs/${name}.js has not been built. Run: npm run build`);
  }
}

/** XS 13 and Node do not encode every character alike, so only ASCII goes down the pipe. */
function asciiJson(value: unknown): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value).replace(/[\u0080-\uffff]/g, escaped);
}

/** An xsnap process: one XS machine, which takes netstrings on descriptor 3 and answers each on descriptor 4. */
export class XsWorker {
  /** The slots in use after the last request, garbage included. */
  slots = 0;
  /** The steps that the last request took. */
  steps = 0;
  /** Answers what the machine's script asks with `issueCommand`, in the middle of a request. */
  answer = (_question: string): string => "";
  private readonly child: ChildProcess;
  private readonly replies: AsyncIterator<Buffer>;
  private received = Buffer.alloc(0);

  private constructor(binary: string) {
    this.child = spawn(binary, [], { stdio: ["ignore", "inherit", "inherit", "pipe", "pipe"] });
    // Either failure also ends the replies, which is where it is reported.
    this.child.on("error", () => {});
    this.child.stdio[3]?.on("error", () => {});
    this.replies = (this.child.stdio[4] as Readable)[Symbol.asyncIterator]();
  }

  /** Lends `use` a new machine that has evaluated `script`. It takes one request at a time. */
  static async with<T>(script: string, use: (worker: XsWorker) => Promise<T>): Promise<T> {
    const worker = new XsWorker(await xsnapBinary());
    try {
      await worker.evaluate(script);
      return await use(worker);
    } finally {
      worker.child.kill();
    }
  }

  /** Returns the text in the ArrayBuffer that the script evaluates to, if it does. */
  evaluate(script: string): Promise<string> {
    return this.request(`e${script}`);
  }

  /** Calls a function that the machine's script gave to `serve`. */
  async call<T>(name: string, ...values: unknown[]): Promise<T> {
    return JSON.parse(await this.request(`?${asciiJson([name, ...values])}`));
  }

  /** Collects the garbage, and writes the machine's memory to a file. */
  async snapshot(path: string): Promise<void> {
    await this.request(`w${path}`);
  }

  private async request(message: string): Promise<string> {
    (this.child.stdio[3] as Writable).write(`${Buffer.byteLength(message)}:${message},`);
    const reply = await this.readReply();
    if (reply.startsWith("?")) return this.request(`/${this.answer(reply.slice(1))}`);
    if (!reply.startsWith(".")) throw new Error(`On XS: ${reply.slice(1)}`);
    const end = reply.indexOf("\u0001");
    ({ currentHeapCount: this.slots, compute: this.steps } = JSON.parse(reply.slice(1, end)));
    return reply.slice(end + 1);
  }

  private async readReply(): Promise<string> {
    for (;;) {
      const { received } = this;
      const start = received.indexOf(":") + 1;
      const end = start + Number(received.toString("latin1", 0, start - 1));
      if (start > 0 && received.length > end) {
        this.received = received.subarray(end + 1);
        return received.toString("utf8", start, end);
      }
      const { done, value } = await this.replies.next();
      if (done) throw new Error("The XS engine stopped unexpectedly.");
      this.received = Buffer.concat([received, value]);
    }
  }
}
