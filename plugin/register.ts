// `node --import rankwise/register app.ts`

import { register } from "node:module";

register("./loader.js", import.meta.url);
process.setSourceMapsEnabled(true);
