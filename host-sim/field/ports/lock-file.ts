import { readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

function isHeld(file: string): boolean {
  try {
    const holder = Number.parseInt(readFileSync(file, "latin1"), 10);
    return holder > 0 && process.kill(holder, 0);
  } catch (error) {
    // The holder is another user's.
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/**
 * Takes the lock file by which minicom and its like share a serial device, since they do not heed the library's lock.
 * Gives a way to release it, or undefined if a running program has it. Where none can be written, it does without.
 */
export function takeLockFile(device: string, folder = "/var/lock"): (() => void) | undefined {
  try {
    const name = realpathSync(device).replace(/^\/dev\//, "");
    const file = join(folder, `LCK..${name.replaceAll("/", "_")}`);
    if (isHeld(file)) return undefined;
    rmSync(file, { force: true });
    writeFileSync(file, `${String(process.pid).padStart(10)}\n`, { flag: "wx", mode: 0o644 });
    return () => rmSync(file, { force: true });
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EEXIST" ? undefined : () => {};
  }
}
