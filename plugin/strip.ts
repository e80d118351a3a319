// Turns one file of TypeScript into JavaScript, where no other tool will.

import remapping from "@jridgewell/remapping";
import { ts } from "ts-morph";
import type { SourceMap } from "../compiler/edits.js";
import { optionsOf, Tsconfigs } from "./typescript/tsconfig.js";

const HONOURED = [
  "target",
  "jsx",
  "jsxFactory",
  "jsxFragmentFactory",
  "jsxImportSource",
  "experimentalDecorators",
  "emitDecoratorMetadata",
  "useDefineForClassFields",
  "verbatimModuleSyntax",
];

const tsconfigs = new Tsconfigs();

export interface Stripped {
  readonly code: string;
  readonly map: SourceMap;
  readonly sources: readonly string[];
}

/** Node runs neither JSX nor decorators, whatever the tsconfig leaves to other tools. */
function forNode({ jsx, target = ts.ScriptTarget.ES2022, ...rest }: ts.CompilerOptions): ts.CompilerOptions {
  const isKept = jsx === undefined || jsx === ts.JsxEmit.Preserve || jsx === ts.JsxEmit.ReactNative;
  return {
    useDefineForClassFields: target >= ts.ScriptTarget.ES2022,
    ...rest,
    jsx: !isKept ? jsx : rest.jsxFactory ? ts.JsxEmit.React : ts.JsxEmit.ReactJSX,
    target: ts.ScriptTarget.ES2022,
  };
}

/** `earlier` leads from `text` to what the user wrote. It throws a SyntaxError if the text has one. */
export function strip(path: string, text: string, earlier: SourceMap | undefined, user: "node" | "bundler"): Stripped {
  const tsconfig = tsconfigs.ownerOf(path);
  const [options, { sources }] = [optionsOf(tsconfig, HONOURED), tsconfig];
  const { outputText, sourceMapText, diagnostics } = ts.transpileModule(text, {
    fileName: path,
    reportDiagnostics: true,
    compilerOptions: {
      ...(user === "node" ? forNode(options) : options),
      module: ts.ModuleKind.Preserve,
      sourceMap: true,
    },
  });
  const error = diagnostics?.find(({ file }) => file);
  if (error) {
    const { line, character } = error.file!.getLineAndCharacterOfPosition(error.start ?? 0);
    const message = ts.flattenDiagnosticMessageText(error.messageText, "\n");
    throw new SyntaxError(`${path}:${line + 1}:${character + 1}: ${message}`);
  }
  const own = JSON.parse(sourceMapText!) as SourceMap;
  const { mappings, names } = earlier ? remapping([own, earlier], () => null) : own;
  return {
    code: outputText.replace(/\/\/# sourceMappingURL=\S*\s*$/, ""),
    map: {
      version: 3,
      sources: [path],
      sourcesContent: earlier?.sourcesContent ?? [text],
      names: [...names],
      mappings: mappings as string,
    },
    sources,
  };
}
