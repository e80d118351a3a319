// `node --import rankwise/register app.ts`

import { register } from "node:module";
import { isOn } from "../src/runtime/native/node.js";
import type { Settings } from "./loader.js";

const flags = [...process.execArgv, process.env["NODE_OPTIONS"] ?? ""].join(" ");

register<Settings>("./loader.js", import.meta.url, {
  data: {
    mayBeMocked: /--(experimental[-_])?test[-_]module[-_]mocks\b/.test(flags),
    explain: isOn("RANKWISE_EXPLAIN"),
    isNative: isOn("RANKWISE_NATIVE"),
    cacheFolder: process.env["RANKWISE_CACHE"] || undefined,
  },
});
process.setSourceMapsEnabled(true);
