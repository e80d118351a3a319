// A loop that is worth SIMD, and ways to build and run it.
import { build as esbuild } from "esbuild";
import forEsbuild from "rankwise/esbuild";
import forVite from "rankwise/vite";
import { build as vite } from "vite";

export const GRID = "Array2D<number, Float32Array>";

export const gain = (factor) => `export function gain(value: number): number {\n  return value * ${factor};\n}\n`;

/** Statements that set each element of `out` to `term`, which may use `v`. That is 8 for what `MEASURE` passes. */
export const sweep = (term = "gain(v)", before = "") => `
  for (let y = 0; y < 200; y++)
    for (let x = 0; x < 200; x++) {
      const v = a.get(y, x) + a.get(y, x) * a.get(y, x) + Math.sqrt(a.get(y, x) + 2);
      ${before}
      out.set(y, x, ${term});
    }`;

export const step = (head = 'import { gain } from "./gain.ts";', body = sweep()) =>
  `import type { Array2D } from "rankwise";\n${head}\nexport function step(out: ${GRID}, a: ${GRID}): void {${body}\n}\n`;

/** It gives an element and the back end, as in "16 simd". */
export const MEASURE = `import { Array2D, lastBackend } from "rankwise";
export function measure(step) {
  const [a, out] = [2, 0].map((value) => Array2D.zeros([200, 200], { dtype: "float32" }).fill(value));
  step(out, a);
  return \`\${out.get(199, 199)} \${lastBackend() ?? "source"}\`;
}
`;

export const SWEEP = {
  "src/gain.ts": gain(2),
  "src/step.ts": step(),
  "src/measure.js": MEASURE,
  "src/main.js":
    'import { measure } from "./measure.js";\nimport { step } from "./step.ts";\nconsole.log(measure(step));\n',
};

/** Each builds src/main.js into out/main.js, with the given plug-ins after ours, and gives what that prints. */
export const BUILDERS = {
  async esbuild(project, { plugins = [], options, ...config } = {}) {
    const usual = {
      absWorkingDir: project.folder,
      entryPoints: ["src/main.js"],
      outfile: "out/main.js",
      bundle: true,
      format: "esm",
      logLevel: "silent",
    };
    await esbuild({ ...usual, ...config, plugins: [forEsbuild(options), ...plugins] });
    return project.node("out/main.js").output.trim();
  },
  async vite(project, { plugins = [], options, ...config } = {}) {
    const rollupOptions = { input: project.path("src/main.js"), output: { entryFileNames: "main.js" } };
    const build = { outDir: "out", minify: false, modulePreload: false, rollupOptions };
    await vite({
      root: project.folder,
      configFile: false,
      logLevel: "silent",
      build,
      ...config,
      plugins: [forVite(options), ...plugins],
    });
    return project.node("out/main.js").output.trim();
  },
};
