// Where an array is stored. Two store objects may lead to one place, so arrays are apart only where that can be shown.

import { builtIn, nodeProcess } from "../runtime/native/node.js";
import type { Stored } from "./types.js";

export interface Site {
  /** The same for all arrays that could be this one. */
  readonly layout: string;
  /** The same only for arrays that are this one. */
  readonly name: string;
  /** The number of its store object. */
  readonly store: number;
  /** Set where another name of this kind means another array. */
  readonly kind: "folder" | "map" | undefined;
  /** Its path in the store. */
  readonly path: string;
  /** The root of the store, if the array's document is a file under that, so that its chunks are too. */
  readonly root: string | undefined;
}

const numbers = new WeakMap<object, number>();
const sites = new WeakMap<Stored, Site>();
let lastNumber = 0;

/** The real folder of an array in a `FileSystemStore`. */
function folderOf({ store, path }: Stored): string | undefined {
  const { root } = store as { root?: unknown };
  try {
    return typeof root === "string" && nodeProcess()
      ? builtIn("fs").realpathSync.native(builtIn("path").join(root, path))
      : undefined;
  } catch {
    return undefined;
  }
}

const hasDocument = (folder: string): boolean =>
  ["zarr.json", ".zarray"].some((it) => builtIn("fs").existsSync(builtIn("path").join(folder, it)));

/** Whether a store holds its own entries, as a subclass or a Proxy of a map may not. */
function isMap(store: object): boolean {
  try {
    return (Map.prototype.has.call(store, ""), store.constructor === Map);
  } catch {
    return false;
  }
}

export function siteOf(stored: Stored): Site {
  if (!sites.has(stored)) {
    if (!numbers.has(stored.store)) numbers.set(stored.store, ++lastNumber);
    const [store, folder] = [numbers.get(stored.store)!, folderOf(stored)];
    sites.set(stored, {
      layout: `${stored.dtype} ${stored.chunks.join()}`,
      name: folder ?? `${store} ${stored.resolve(".").path}`,
      store,
      path: stored.path,
      root: folder && hasDocument(folder) ? (stored.store as { root?: string }).root : undefined,
      kind: folder ? "folder" : isMap(stored.store) ? "map" : undefined,
    });
  }
  return sites.get(stored)!;
}

export const areApart = (a: Site, b: Site): boolean =>
  a.name !== b.name && a.kind === b.kind && (a.kind !== undefined || a.store === b.store);
