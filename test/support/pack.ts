// Vitest's global setup for test/external/: packs the build once, for all the tests of a run.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runIn } from "./npm.ts";

export default function pack(project) {
  const folder = mkdtempSync(join(tmpdir(), "rankwise-pack-"));
  const name = runIn(project.config.root, "npm", "pack", "--silent", "--ignore-scripts", "--pack-destination", folder);
  project.provide("tarball", join(folder, name.trim()));
  return () => rmSync(folder, { recursive: true, force: true });
}
