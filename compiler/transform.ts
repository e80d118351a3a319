// A file with its regions compiled in place, for the plug-ins and the loader.

import { ts } from "ts-morph";
import { linesOf } from "./backends/js/statements.js";
import { compile, editsOf, RUNTIME, type CompileOptions } from "./compile.js";
import { applyEdits, insert, type SourceMap } from "./edits.js";
import { byLine, type Remark } from "./explain.js";
import { fusionsIn } from "./math/fusion.js";

export interface Transformed {
  /** Nothing, if the file has no region, and no calls to fuse. */
  readonly output: { readonly code: string; readonly map: SourceMap } | undefined;
  readonly remarks: readonly Remark[];
  /** Where the compiler itself failed, and left a loop as written. */
  readonly warnings: readonly Remark[];
  /** The files of C that the output looks for in the cache. */
  readonly natives: readonly string[];
  /** The other files whose code it holds. */
  readonly inputs: readonly string[];
}

/** After a `#!` line and directives such as `"use client"`. */
function startOfCode({ statements, text }: ts.SourceFile): number {
  const directives = statements.findIndex((it) => !(ts.isExpressionStatement(it) && ts.isStringLiteral(it.expression)));
  return directives > 0 ? statements[directives - 1]!.end : (/^#!.*/.exec(text)?.[0].length ?? 0);
}

/** Without a checker, it only fuses calls. */
export function transform(
  checker: ts.TypeChecker | undefined,
  file: ts.SourceFile,
  options: CompileOptions,
): Transformed {
  const { text, fileName } = file;
  const isModule = ts.isExternalModule(file) && !/\.c[jt]s$/.test(fileName);
  const { runtime, regions, left, linker } = compile(
    checker!,
    checker ? [file] : [],
    text,
    isModule ? options : { ...options, specifierOf: () => undefined },
  );
  const fusion = fusionsIn(file, runtime, options.idOfNative);
  const asWritten = left.map(({ site, reason, isFault }) => ({
    line: site.line,
    text: `loop: runs as written, since ${reason}`,
    isFault,
  }));
  const report = {
    remarks: byLine([...regions.flatMap(({ remarks }) => remarks), ...asWritten, ...fusion.remarks]),
    warnings: [...asWritten.filter(({ isFault }) => isFault), ...fusion.warnings],
    natives: [...regions.flatMap(({ natives }) => natives), ...fusion.natives],
    inputs: [...new Set(regions.flatMap(({ files }) => files))].filter((it) => it !== file).map((it) => it.fileName),
  };
  if (regions.length + fusion.edits.length === 0) return { output: undefined, ...report };

  const own = editsOf(regions);
  const { imports, head, edits } = linker.declare(
    own.flatMap(({ lines }) => lines.map((line) => line.text)).join("\n"),
  );
  const from = JSON.stringify(RUNTIME);
  const top = [
    // A loader that checks types must not check generated code.
    "// @ts-nocheck",
    isModule || /\.[mc]?tsx?$/.test(fileName)
      ? `import * as ${runtime} from ${from};`
      : `const ${runtime} = require(${from});`,
    ...head,
    ...regions.flatMap((region) => region.head),
    ...fusion.head.flatMap((it) => it.split("\n")),
  ];
  const start = startOfCode(file);
  // Links go last, so that modules are evaluated in the source's order.
  const all = [
    insert(start, linesOf(...(start > 0 ? [""] : []), ...top, "")),
    ...edits,
    ...own,
    ...fusion.edits,
    insert(text.length, linesOf("", ...imports)),
  ];
  return { output: applyEdits(fileName, text, all), ...report };
}
