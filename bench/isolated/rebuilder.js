// The process of a minified build of a project, and then of some edits that change no loop: rebuilder.js FOLDER [plugin] [FILE,…]
// Its times are the processor's, for all threads of Node. Loading the plug-in counts as part of the first build.
import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { context } from "esbuild";

const [folder, withPlugin, edited] = process.argv.slice(2);
process.chdir(folder);

async function secondsOf(action) {
  const start = process.cpuUsage();
  await action();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

let builder, output;
const first = await secondsOf(async () => {
  const plugins = withPlugin ? [(await import("rankwise/esbuild")).default()] : [];
  const options = { absWorkingDir: folder, entryPoints: ["index.ts"], bundle: true, minify: true, format: "esm" };
  builder = await context({ ...options, plugins, write: false, logLevel: "error" });
  output = (await builder.rebuild()).outputFiles[0];
});

const edits = [];
for (const path of edited?.split(",") ?? []) {
  const text = readFileSync(path, "utf8");
  writeFileSync(path, `// An edit above the loops.\n${text}`);
  let again;
  edits.push(await secondsOf(async () => (again = (await builder.rebuild()).outputFiles[0])));
  if (again.text.length !== output.text.length) throw new Error(`a comment in ${path} changed the bundle`);
}
await builder.dispose();
process.send({ first, edits, hash: output.hash, bytes: gzipSync(output.contents, { level: 9 }).length });
