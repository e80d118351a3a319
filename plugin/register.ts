// `node --import rankwise/register app.ts`

import { register } from "node:module";
import type { Settings } from "./loader.js";

const flags = [...process.execArgv, process.env["NODE_OPTIONS"] ?? ""].join(" ");

register<Settings>("./loader.js", import.meta.url, {
  data: {
    mayBeMocked: /--(experimental[-_])?test[-_]module[-_]mocks\b/.test(flags),
    explain: !["", "0", "false"].includes(process.env["RANKWISE_EXPLAIN"] ?? ""),
    cacheFolder: process.env["RANKWISE_CACHE"] || undefined,
  },
});
process.setSourceMapsEnabled(true);
