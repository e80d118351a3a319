// Generates and runs the examples that draw a picture.
import { node } from "./run.js";

for (const name of ["heat", "image", "terrain"]) {
  console.log(`\n${name}`);
  node("dist/cli/main.js", "generate", "--config", `examples/${name}/rankwise.config.json`);
  node("--import", "tsx", `examples/${name}/src/main.ts`);
}
for (const name of ["table", "scan"]) {
  console.log(`\n${name}`);
  node("--import", "tsx", `examples/${name}/main.ts`);
}
