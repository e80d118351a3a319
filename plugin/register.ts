// `node --import rankwise/register app.ts`, and `bun --preload rankwise/register app.ts`

import nodeModule from "node:module";
import { isOn } from "../src/runtime/native/node.js";
import { preload } from "./bundlers/bun-runtime.js";
import type { Settings } from "./loader.js";
import { hasModuleMocks, whyOff } from "./switches.js";

const settings: Settings = {
  options: { explain: isOn("RANKWISE_EXPLAIN"), native: isOn("RANKWISE_NATIVE") },
  mayBeMocked: hasModuleMocks(),
  off: whyOff(),
};

if ("Deno" in globalThis) {
  console.error(
    "rankwise: the loops run as written, since Deno has no hook that can change a module's source. " +
      "To compile them, bundle the program with rankwise/esbuild, or use kernel files and `rankwise generate`.",
  );
} else if ("Bun" in globalThis) {
  preload(settings);
} else {
  nodeModule.register<Settings>("./loader.js", import.meta.url, { data: settings });
  process.setSourceMapsEnabled(true);
}
