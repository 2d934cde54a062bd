import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { closeSync, constants, openSync, realpathSync } from "node:fs";
import { createServer } from "node:net";
import { fileError } from "../../base/files/read.js";
import { InputError } from "../../base/text/input-error.js";

/** On macOS, this flag has `open` take the lock. */
const O_EXLOCK = 0x20;

const taken = (folder: string): InputError =>
  new InputError(`${folder}: another wigwag watch is writing to this folder. Stop it, or give another --dir.`);

/** A lock on the folder itself, which is seen from any container that shares it. */
function lockOnDisk(folder: string): () => void {
  if (process.platform === "win32") return () => {};
  let descriptor: number;
  try {
    descriptor = openSync(folder, process.platform === "darwin" ? O_EXLOCK | constants.O_NONBLOCK : "r");
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === "EAGAIN" ? taken(folder) : fileError(folder, "read", error);
  }
  // Node has no flock. The command's lock belongs to the open folder, so it lasts after the command has ended.
  const { status, stderr } = spawnSync("flock", ["-n", "3"], { stdio: ["ignore", "ignore", "pipe", descriptor] });
  if (status !== 1 || stderr.length > 0) return () => closeSync(descriptor);
  closeSync(descriptor);
  throw taken(folder);
}

/**
 * Keeps a second watch out of a folder, until the result is called or the process ends. Where the disk cannot be
 * locked, a socket's name still keeps out one on the same computer. Neither needs any room on the disk.
 */
export async function lockFolder(folder: string): Promise<() => void> {
  const unlock = lockOnDisk(folder);
  const prefix = ({ linux: "\0", win32: "\\\\.\\pipe\\" } as Record<string, string>)[process.platform];
  if (prefix === undefined) return unlock;
  const server = createServer((socket) => socket.destroy());
  const name = `${prefix}wigwag-${createHash("sha256").update(realpathSync(folder)).digest("hex")}`;
  await once(server.listen(name), "listening").catch(() => {
    unlock();
    throw taken(folder);
  });
  return () => {
    server.close();
    unlock();
  };
}
