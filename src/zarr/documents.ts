// Fetches the documents of a store, with every digit of their fill values.

import type * as zarr from "zarrita";
import { quoted } from "../runtime/errors.js";
import { damaged, refused } from "./faults.js";
import type { Settings, Stored } from "./types.js";

/** The most bytes of a document that are fetched as a range. */
const MAX_DOCUMENT = 2 ** 24;

/** A double would lose the last digits of a 64-bit fill value, so that becomes text. */
function parsed(bytes: Uint8Array | undefined): Settings | undefined {
  const text = new TextDecoder().decode(bytes).replace(/("fill_value"\s*:\s*)(-?\d{16,})(?=\s*[,}])/g, '$1"$2"');
  return text ? (Object(JSON.parse(text)) as Settings) : undefined;
}

export async function documentOf(
  stored: Stored,
  name: string,
  signal: AbortSignal | undefined,
): Promise<Settings | undefined> {
  const { path } = stored.resolve(name);
  const bytes = await stored.store.get(path, signal && { signal });
  try {
    return parsed(bytes);
  } catch {
    throw damaged(`the Zarr metadata ${quoted(path)}`, "it is not JSON");
  }
}

/** A document as it is stored. A consolidated store answers `get` from its own copy, and passes a range on. */
async function storedDocument(
  { store }: Stored,
  path: zarr.AbsolutePath,
  options: object,
): Promise<Settings | undefined> {
  if (path === "/.zmetadata") return parsed(await store.get(path, options));
  const bytes = await store.getRange?.(path, { offset: 0, length: MAX_DOCUMENT }, options);
  // A store may fill a range past the end with zeros.
  return parsed(bytes?.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes);
}

/** Whether zarrita's own copy of the fill value may be rounded. */
export const hasLongFill = ({ dtype, fillValue }: Stored): boolean =>
  dtype.endsWith("int64") && Math.abs(Number(fillValue)) >= 2 ** 53;

/** The fill value of a document. zarrita rounds those of consolidated metadata to doubles, so a long one is looked up again. */
export async function exactFillValue(
  stored: Stored,
  document: Settings,
  signal: AbortSignal | undefined,
): Promise<unknown> {
  const given = document["fill_value"];
  if (!hasLongFill(stored) || !("contents" in stored.store)) return given;
  const isNewer = document["node_type"] === "array";
  const { path } = stored.resolve(isNewer ? "zarr.json" : ".zarray");
  const entryIn = (root: unknown, key: string): unknown => {
    const entries = Object((Object(root) as Settings)["metadata"]) as Settings;
    return entries[key] ?? entries[key.slice(1)];
  };
  const sources: [zarr.AbsolutePath, (found: Settings | undefined) => unknown][] = [
    isNewer
      ? ["/zarr.json", (root) => entryIn(root?.["consolidated_metadata"], path.slice(0, -"/zarr.json".length))]
      : ["/.zmetadata", (root) => entryIn(root, path)],
    [path, (own) => own],
  ];
  for (const [source, pick] of sources) {
    const found = await storedDocument(stored, source, signal ? { signal } : {}).catch(
      () => void signal?.throwIfAborted(),
    );
    const exact = (Object(pick(found)) as Settings)["fill_value"];
    if (Number(exact) === Number(given)) return exact;
  }
  throw refused("read", "withConsolidatedMetadata may have rounded its fill_value, so open it from the plain store");
}
