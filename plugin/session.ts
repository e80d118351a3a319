// Compiles the files of one build.

import { dirname, isAbsolute, relative } from "node:path";
import { transform, type Transformed } from "../compiler/transform.js";
import { hashOf } from "../src/runtime/native/cache.js";
import { BUDGET } from "./budget.js";
import { isFile, slashed, type Sources } from "./files.js";
import { isKernelFile, mayLoop } from "./filter.js";
import { parsedAlone, Project } from "./project.js";

/** There is none unless it surely leads to the instance of the module that the program already has. */
function specifierOf(target: string, from: string): string | undefined {
  const way = slashed(relative(dirname(from), target));
  const emitted = target.replace(/\.([cm]?)tsx?$/, ".$1js");
  const hasTwin = emitted !== target && isFile(emitted);
  if (hasTwin || target.includes("/node_modules/") || isAbsolute(way) || /[?#%!]/.test(way)) return undefined;
  return way.startsWith("../") ? way : `./${way}`;
}

export class Session {
  readonly project = new Project();
  private readonly mayBeMocked: boolean;
  private readonly isNative: boolean;

  /** Where a test runner may replace whole modules, no identity can tell a mock from the real function, so none is inlined. */
  constructor(mayBeMocked: boolean, isNative: boolean) {
    [this.mayBeMocked, this.isNative] = [mayBeMocked, isNative];
  }

  /** The other files that the result for a compiled one follows from. */
  sourcesOf(path: string): Sources {
    return this.project.sourcesOf(slashed(path));
  }

  /** It never throws: a fault of the compiler is a warning, and leaves the file as written. */
  compile(given: string, text: string): Transformed {
    const path = slashed(given);
    const nothing = { output: undefined, remarks: [], warnings: [], natives: [], inputs: [] };
    try {
      const opened = mayLoop(text) ? this.project.open(path, text) : parsedAlone(path, text);
      if (!opened) return nothing;
      const result = transform(opened.checker, opened.file, {
        takesLists: isKernelFile(path),
        budget: BUDGET,
        isSideFile: false,
        idOfNative: this.isNative ? hashOf : undefined,
        specifierOf: ({ fileName }) => (this.mayBeMocked ? undefined : specifierOf(fileName, path)),
      });
      // What was inlined must be what the build now has.
      return this.project.refresh(result.inputs) ? this.compile(path, text) : result;
    } catch (error) {
      return {
        ...nothing,
        warnings: [{ line: 1, text: `runs as written, since the compiler failed: ${String(error)}` }],
      };
    }
  }
}
