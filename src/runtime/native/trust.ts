// Whether another user could have put a binary in a cache, or could swap one while it is loaded.

import { builtIn, nodeProcess, type Stats } from "./node.js";

const [GROUP_WRITES, ALL_WRITE, STICKY] = [0o020, 0o002, 0o1000];

const isOurs = ({ uid }: Stats): boolean => uid === 0 || uid === nodeProcess()!.getuid?.();

function refuse(path: string, stats: Stats, writers: number, needsOwner: boolean): void {
  // In a sticky folder, such as /tmp, no one can replace another's entry.
  if (stats.mode & writers && !(stats.mode & STICKY && stats.isDirectory()))
    throw new Error(
      `other users may write ${path}: run chmod go-w on it, or name another cache in RANKWISE_NATIVE_CACHE`,
    );
  if (needsOwner && !isOurs(stats)) throw new Error(`${path} belongs to another user`);
}

/** Throws unless only this user and root may change a file or a folder of a cache. */
export function checkPrivate(path: string): void {
  refuse(path, builtIn("fs").lstatSync(path), GROUP_WRITES | ALL_WRITE, true);
}

/** The same for a folder above a cache. Who owns a project can change its JavaScript too. */
export function checkAbove(folder: string, isInProject: boolean): void {
  refuse(folder, builtIn("fs").lstatSync(folder), ALL_WRITE, !isInProject);
}
