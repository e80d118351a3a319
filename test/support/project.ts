import { execFileSync, spawnSync } from "node:child_process";
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { IS_FULL } from "./mode.ts";

export const root = fileURLToPath(new URL("../../", import.meta.url));
export const cli = join(root, "dist/cli/main.js");

/** The compilers that a test of types runs on. A quick run has only the native one, which is several times as fast. */
export const COMPILERS = IS_FULL ? ["typescript-5", "typescript", "typescript-7"] : ["typescript-7"];
/** The compiler of the tests that need just one. */
const USUAL_COMPILER = IS_FULL ? "typescript" : "typescript-7";
/** What `checkTypes` runs on. */
export const TYPE_CHECKERS = IS_FULL ? ["tsd", ...COMPILERS] : COMPILERS;

export const STRICTEST = {
  strict: true,
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
  erasableSyntaxOnly: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  noImplicitOverride: true,
  noImplicitReturns: true,
  noFallthroughCasesInSwitch: true,
  noPropertyAccessFromIndexSignature: true,
  verbatimModuleSyntax: true,
  isolatedModules: true,
  declaration: true,
};

/** Runs a module in a new Node process, from the root of the package, and gives its output. */
export function runScript(script, ...flags) {
  return execFileSync(process.execPath, [...flags, "--input-type=module", "-e", script], {
    cwd: root,
    encoding: "utf8",
  });
}

/** A folder outside the checkout, which goes when the test ends, unless it is `kept` for several. */
export function temporaryFolder({ kept = false } = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "rankwise-")));
  if (!kept) onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** What tsd finds wrong in these files of a project. */
async function runTsd({ folder, write }, testFiles) {
  const { default: tsd, formatter } = await import("tsd");
  const compilerOptions = {
    module: "nodenext",
    moduleResolution: "nodenext",
    target: "es2022",
    lib: ["es2022", "dom"],
    types: [],
    paths: { tsd: [join(root, "node_modules/tsd/dist/lib/assertions/assert.d.ts")] },
  };
  write("index.d.ts", "export {};");
  write("package.json", { type: "module", tsd: { compilerOptions } });
  return formatter(await tsd({ cwd: folder, testFiles }));
}

/** A user's project with these files, in which nothing is installed yet. Objects are written as JSON. */
export function bareProject(files = {}, lifetime = {}) {
  const folder = temporaryFolder(lifetime);
  const node = (...args) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
    return { status, output: stdout + stderr };
  };
  const project = {
    folder,
    node,
    remove: () => rmSync(folder, { recursive: true, force: true, maxRetries: 10 }),
    path: (path) => join(folder, path),
    read: (path) => readFileSync(join(folder, path), "utf8"),
    write(path, content) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(
        join(folder, path),
        typeof content === "string" || ArrayBuffer.isView(content) ? content : JSON.stringify(content),
      );
    },
    /** The text of each file below a folder, by path. */
    snapshot(below) {
      const entries = readdirSync(join(folder, below), { recursive: true, withFileTypes: true }).filter((entry) =>
        entry.isFile(),
      );
      const paths = entries.map((entry) => join(entry.parentPath, entry.name)).sort();
      return Object.fromEntries(paths.map((path) => [relative(join(folder, below), path), readFileSync(path, "utf8")]));
    },
    rankwise: (...args) => node(join(folder, "node_modules/rankwise/dist/cli/main.js"), ...args),
    /** What one of `TYPE_CHECKERS` finds wrong in these `.test-d.ts` files. `options` are for the compilers. */
    async checkTypes(testFiles, checker, options = {}) {
      if (checker === "tsd") return runTsd(project, testFiles);
      const { withExactAssertions } = await import("./exact.ts");
      const copies = testFiles.map((path) => path.replace(".test-d.ts", ".exact.ts"));
      copies.forEach((copy, n) => project.write(copy, withExactAssertions(project.read(testFiles[n]))));
      const paths = { tsd: [join(root, "test/support/assertions.d.ts")] };
      return project.compile({ ...options, noEmit: true, paths }, checker, copies);
    },
    /** Compiles src/ into build/, and gives what the compiler prints. */
    compile(options = {}, compiler = USUAL_COMPILER, include = ["src"]) {
      const usual = { strict: true, target: "es2022", module: "nodenext", rootDir: "src", outDir: "build", types: [] };
      project.write("tsconfig.json", { compilerOptions: { ...usual, ...options }, include });
      const { status, output } = node(join(root, "node_modules", compiler, "bin/tsc"), "--pretty", "false");
      return output || (status === 0 ? "" : `exit code ${status}`);
    },
  };
  for (const [path, content] of Object.entries({ "package.json": { type: "module" }, ...files }))
    project.write(path, content);
  return project;
}

/** A user's project with these files, in which rankwise is installed as a link. */
export function createProject(files = {}, lifetime = {}) {
  const project = bareProject(files, lifetime);
  const { folder } = project;
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules/rankwise"), "junction");
  for (const name of ["@types", "@tensorflow", "@zarrita", "ndarray", "onnxruntime-web", "zarrita"]) {
    symlinkSync(join(root, "node_modules", name), join(folder, "node_modules", name), "junction");
  }
  return project;
}
