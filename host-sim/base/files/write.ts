import { closeSync, fsyncSync, openSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../text/input-error.js";
import { fileError } from "./read.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const unfinished = new Set<OutputFile>();

/** Removes every file that was begun and not committed. The command line calls this however it exits. */
export function discardUnfinished(): void {
  for (const file of unfinished) file.discard();
}

/** Tidies up and then dies of the signal after all, unless the command has its own way of stopping. */
function interrupted(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  discardUnfinished();
  process.kill(process.pid, signal);
}

/** Puts a folder's list of names on the disk, so that a new or renamed file outlasts a power cut. */
export function syncFolder(folder: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(folder, "r");
    fsyncSync(descriptor);
  } catch (error) {
    // Windows and some file systems cannot do it, and a folder that can be written need not be readable.
    if ((error as NodeJS.ErrnoException).code === "EIO") throw error;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** A file that takes the place of any older one only once it is whole. A pipe or device is written directly. */
export class OutputFile {
  private readonly descriptor: number;
  private readonly target: string;
  private readonly temporary: string | undefined;
  private buffered = "";

  constructor(private readonly path: string) {
    try {
      const existing = statSync(path, { throwIfNoEntry: false });
      if (existing?.isDirectory()) throw new InputError(`${path}: cannot write it: it is a folder.`);
      this.target = existing?.isFile() ? realpathSync(path) : path;
      this.temporary = !existing || existing.isFile() ? `${this.target}.${process.pid}.part` : undefined;
      this.descriptor = openSync(this.temporary ?? path, "w", existing?.mode);
    } catch (error) {
      throw fileError(path, "write", error);
    }
    if (unfinished.size === 0) for (const signal of SIGNALS) process.on(signal, interrupted);
    unfinished.add(this);
  }

  write(text: string): void {
    this.buffered += text;
    if (this.buffered.length >= 65_536) this.attempt(() => this.flush());
  }

  commit(): void {
    this.attempt(() => {
      this.flush();
      if (!this.temporary) return;
      fsyncSync(this.descriptor);
      renameSync(this.temporary, this.target);
      syncFolder(dirname(this.target));
    });
    this.discard();
  }

  discard(): void {
    if (!unfinished.delete(this)) return;
    if (unfinished.size === 0) for (const signal of SIGNALS) process.off(signal, interrupted);
    closeSync(this.descriptor);
    if (this.temporary) rmSync(this.temporary, { force: true });
  }

  private flush(): void {
    writeFileSync(this.descriptor, this.buffered);
    this.buffered = "";
  }

  private attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.discard();
      throw fileError(this.path, "write", error);
    }
  }
}

export function writeWhole(path: string, text: string): void {
  const file = new OutputFile(path);
  file.write(text);
  file.commit();
}
