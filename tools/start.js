// Generates the classes of the example project, and runs it on a .npy file.
import { resolve } from "node:path";
import { node } from "./run.js";

const project = "examples/first-look";
// npm runs scripts in the root, but a path is meant from where the user stands.
const files = process.argv.slice(2).map((path) => resolve(process.env.INIT_CWD ?? ".", path));

node("dist/cli/main.js", "generate", "--config", `${project}/rankwise.config.json`);
node("--import", "tsx", `${project}/src/main.ts`, ...files);
