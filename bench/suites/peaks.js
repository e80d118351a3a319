// The most memory that each math and file function takes on 512³ elements, beyond its inputs and its result.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { limitRow } from "../harness.js";
import { resultOf } from "../isolated/child.js";
import { CASES as CALLS, SIZE } from "../peaks/cases.js";

/** What any call may take: the engine's compiled code and young objects, and buffers that it has not yet freed. */
const WORKING = 64e6;

export const CASES = Object.keys(CALLS);

export default async function* (names) {
  for (const name of process.platform === "linux" ? names : []) {
    const folder = mkdtempSync(join(tmpdir(), "rankwise-bench-"));
    const { result, beyond } = await resultOf("isolated/peak.js", [name, folder]).finally(() =>
      rmSync(folder, { recursive: true }),
    );
    const most = Math.round((WORKING + (name === "sort" ? 8 * SIZE : result)) / 1e6);
    yield [limitRow(`Peak at 512³: ${name}`, "beyond inputs and result", beyond / 1e6, "MB", most)];
  }
}
