// Builds the static site into site/build/: the home page, the manual, the reference and the playground.

import { rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "vitepress";
import { bundleScripts } from "./bundles.js";
import { stageManual } from "./manual.js";
import { put, root, stage } from "./paths.js";
import { stageReference } from "./reference/pages.js";
import { relocate } from "./relocate.js";

rmSync(stage, { recursive: true, force: true });
put("sidebars.json", JSON.stringify({ manual: await stageManual(), reference: stageReference() }));
await build(join(root, "site"));
relocate();
await bundleScripts();
console.log("Built site/build/. Serve that folder, under any path, with any static server.");
