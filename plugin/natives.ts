// Builds the native code of the files that the plug-in or the loader compiles.

import { dirname } from "node:path";
import type { Remark } from "../compiler/explain.js";
import { Builder, cacheFor } from "../native/builder.js";

export class Natives {
  private readonly builder = new Builder();
  private readonly reported = new Set<string>();

  /** It never throws: what cannot be built is a warning, once for each cause. */
  async build(path: string, sources: readonly string[]): Promise<Remark[]> {
    if (sources.length === 0) return [];
    try {
      await this.builder.build(cacheFor(dirname(path), process.cwd()), sources);
      return [];
    } catch (error) {
      const text = `WebAssembly runs in place of native code, since ${(error as Error).message}`;
      return this.reported.has(text) ? [] : (this.reported.add(text), [{ line: 1, text }]);
    }
  }
}
