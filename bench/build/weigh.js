// Weighs a program's bundle, and counts the regions that the compiler wrote into it.
import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { transform } from "esbuild";
import { rollup } from "rollup";

const REGION = /\/\/ rankwise: region/g;

/** The gzipped bytes of `file` and its imports, without packages, minified. Nothing is shaken out, so every region counts. */
export async function weigh(file, plugins = []) {
  let regions = 0;
  const typescript = {
    name: "typescript",
    resolveId(source, importer) {
      if (!importer || !source.startsWith(".")) return null;
      const candidate = resolve(dirname(importer), source.replace(/\.js$/, ".ts"));
      return existsSync(candidate) ? candidate : null;
    },
    // This is the last step that sees comments.
    transform: {
      order: "post",
      async handler(text, id) {
        regions += text.match(REGION)?.length ?? 0;
        return (await transform(text, { loader: id.endsWith(".ts") ? "ts" : "js", target: "es2022" })).code;
      },
    },
  };
  const bundle = await rollup({
    input: file,
    external: /^rankwise(\/|$)/,
    treeshake: false,
    plugins: [...plugins, typescript],
  });
  const { output } = await bundle.generate({ format: "es" });
  await bundle.close();
  const { code } = await transform(output[0].code, { minify: true, format: "esm" });
  return { regions, bytes: gzipSync(code, { level: 9 }).length };
}
