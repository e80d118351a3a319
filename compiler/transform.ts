// A file with its regions compiled in place, for the plug-ins and the loader.

import { ts } from "ts-morph";
import { linesOf } from "./backends/js/statements.js";
import { compile, editsOf, RUNTIME, type CompileOptions } from "./compile.js";
import { applyEdits, insert, type SourceMap } from "./edits.js";
import { byLine, errorOn, remarkOn, type Remark } from "./explain.js";
import { fusionsIn } from "./math/fusion.js";

/** How many outermost loops over arrays a file or a build has, by what became of them. */
export interface Tally {
  readonly webassembly: number;
  readonly javascript: number;
  readonly left: number;
}

export interface Transformed {
  /** Nothing, if the file has no region, and no calls to fuse. */
  readonly output: { readonly code: string; readonly map: SourceMap } | undefined;
  readonly remarks: readonly Remark[];
  /** Where the compiler itself failed, and left a loop as written. */
  readonly warnings: readonly Remark[];
  /** The code that is marked `@compile`, and stays as written. */
  readonly errors: readonly Remark[];
  readonly tally: Tally;
  /** The files of C that the output looks for in the cache. */
  readonly natives: readonly string[];
  /** The names of the functions and constants whose code it holds, by file. Its own file is among them. */
  readonly holds: Readonly<Record<string, readonly string[]>>;
  /** The files that it imports, though the source may not. */
  readonly links: readonly string[];
}

export interface TransformOptions extends CompileOptions {
  /** For a component, whose scripts are all that the source file has: its whole text, and the script that declarations go in. */
  readonly component?: { readonly text: string; readonly start: number; readonly end: number } | undefined;
}

/** After a `#!` line, directives such as `"use client"`, and the comments that may hold pragmas for the whole file. */
function startOfCode({ statements, text }: ts.SourceFile): number {
  const first = statements.find((it) => !(ts.isExpressionStatement(it) && ts.isStringLiteral(it.expression)))!;
  const start = first.pos > 0 ? first.pos : (/^#!.*/.exec(text)?.[0].length ?? 0);
  const comments = ts.getLeadingCommentRanges(text, first.pos) ?? [];
  // These speak of the statement that follows.
  const own = comments.findIndex(({ pos, end }) =>
    /[@#]__(PURE|NO_SIDE_EFFECTS)__|@ts-(ignore|expect)/.test(text.slice(pos, end)),
  );
  return (own < 0 ? comments : comments.slice(0, own)).at(-1)?.end ?? start;
}

function namesByFile(nodes: readonly ts.Node[]): Transformed["holds"] {
  const holds: Record<string, string[]> = {};
  for (const node of new Set(nodes)) {
    const isDefault = ts.isExportAssignment(node.parent) || ts.isSourceFile(node.parent);
    const name = ts.getNameOfDeclaration(node as ts.Declaration)?.getText() ?? (isDefault ? "default" : []);
    holds[node.getSourceFile().fileName] = [holds[node.getSourceFile().fileName] ?? [], name].flat();
  }
  return holds;
}

/** Without a checker, it only fuses calls. */
export function transform(
  checker: ts.TypeChecker | undefined,
  file: ts.SourceFile,
  options: TransformOptions,
): Transformed {
  const [{ fileName }, { component }] = [file, options];
  const { text } = component ?? file;
  const isModule = !!component || (ts.isExternalModule(file) && !/\.c[jt]s$/.test(fileName));
  const { runtime, stamp, regions, left, missed, unmet, linker } = compile(
    checker!,
    checker ? [file] : [],
    text,
    isModule ? options : { ...options, specifierOf: () => undefined },
  );
  const fusion = fusionsIn(file, runtime, options.idOfNative);
  const count = (isWebAssembly: boolean): number =>
    regions.reduce((sum, it) => sum + (it.isWebAssembly === isWebAssembly ? it.loops : 0), 0);
  const report = {
    remarks: byLine([...regions.flatMap(({ remarks }) => remarks), ...left.map(remarkOn), ...fusion.remarks]),
    warnings: [...left.filter(({ isFault }) => isFault).map(remarkOn), ...fusion.warnings],
    errors: byLine(unmet.map(errorOn)),
    tally: { webassembly: count(true), javascript: count(false), left: missed },
    natives: [...regions.flatMap(({ natives }) => natives), ...fusion.natives],
    holds: namesByFile(regions.flatMap(({ holds }) => holds)),
  };
  if (regions.length + fusion.edits.length === 0) return { output: undefined, links: [], ...report };

  const own = editsOf(regions);
  const { imports, head, edits, files } = linker.declare(
    own.flatMap(({ lines }) => lines.map((line) => line.text)).join("\n"),
  );
  const from = JSON.stringify(RUNTIME);
  const top = [
    isModule || /\.[mc]?tsx?$/.test(fileName)
      ? `import * as ${runtime} from ${from};`
      : `const ${runtime} = require(${from});`,
    ...(regions.length > 0 ? [stamp] : []),
    ...head,
    ...regions.flatMap((region) => region.head),
    ...fusion.head.flatMap((it) => it.split("\n")),
  ];
  const start = component?.start ?? startOfCode(file);
  // Links go last, so that modules are evaluated in the source's order.
  const all = [
    // A loader that checks types must not check generated code.
    ...(component ? [] : [insert(/^#!.*\n/.exec(text)?.[0].length ?? 0, linesOf("// @ts-nocheck", ""))]),
    insert(start, linesOf(...(start > 0 ? [""] : []), ...top, "")),
    ...edits,
    ...own,
    ...fusion.edits,
    insert(component?.end ?? text.length, linesOf("", ...imports)),
  ];
  return { output: applyEdits(fileName, text, all), links: [...new Set(files.map((it) => it.fileName))], ...report };
}
