// The file beside a kernel file: compiled copies of its functions, and all its other exports passed on.
// Classes and module state exist once, in the source.

import { ts } from "ts-morph";
import { compile, editsOf, RUNTIME, type Compilation, type CompileOptions } from "../../compiler/compile.js";
import { applyEdits } from "../../compiler/edits.js";
import { byLine, errorOn, remarkOn, type Remark } from "../../compiler/explain.js";
import { exportNameOf, targetOf } from "../../compiler/frontend/source/symbols.js";
import {
  descendants,
  functionOf,
  isDemanded,
  isLoop,
  isTarget,
  isWithin,
  siteOf,
} from "../../compiler/frontend/source/syntax.js";
import { stringLiteral } from "../output/text.js";
import { Copies, type Declaration } from "./copies.js";
import type { KernelReport } from "./report.js";

type Report = Omit<KernelReport, "file">;
type Note = Report["notes"][number];

export interface SideFileOptions extends CompileOptions {
  /** How the side file spells what the source imports as `specifier`. */
  readonly rebase: (specifier: string) => string;
}

const PLUG_IN = "which exists only in the source; the plug-in compiles it in place";

/** A name as an import or an export spells it. */
const spelt = (name: string): string =>
  /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name) ? name : stringLiteral(name);

function importOf(declaration: ts.Declaration, name: string, rebase: SideFileOptions["rebase"]): string | undefined {
  const statement = ts.findAncestor(declaration, ts.isImportDeclaration);
  if (!statement) return undefined;
  const from = `${stringLiteral(rebase((statement.moduleSpecifier as ts.StringLiteral).text))}${statement.attributes ? ` ${statement.attributes.getText()}` : ""}`;
  if (ts.isImportSpecifier(declaration)) return `import { ${declaration.getText()} } from ${from};`;
  return `import ${ts.isNamespaceImport(declaration) ? "* as " : ""}${name} from ${from};`;
}

export function sideFileOf(
  checker: ts.TypeChecker,
  file: ts.SourceFile,
  options: SideFileOptions,
): { body: string; natives: string[]; reports: Report[]; exports: Set<string>; errors: Remark[] } {
  const copies = new Copies(checker, file);
  const source = stringLiteral(options.specifierOf(file)!);
  const isImport = (symbol: ts.Symbol): boolean => !!ts.findAncestor(symbol.declarations?.[0], ts.isImportDeclaration);

  /** What a copy of a declaration brings along, or why there can be none. */
  function closureOf(root: Declaration): Set<Declaration> | Note {
    const found = new Set([root]);
    for (const declaration of found) {
      const special = descendants(declaration).find(
        (it) => ts.isMetaProperty(it) || it.kind === ts.SyntaxKind.ImportKeyword,
      );
      if (special) return { line: siteOf(special).line, text: `it uses ${special.getText()}, ${PLUG_IN}` };
      for (const [symbol, uses] of copies.needsOf(declaration)) {
        const copy = isImport(symbol) ? undefined : copies.declarationOf(symbol);
        const isExported = exportNameOf(checker, symbol) !== undefined;
        if (copy && !(isExported && functionOf(copy))) found.add(copy);
        else if (!isImport(symbol) && (!isExported || uses.some(isTarget)))
          return { line: siteOf(uses[0]!).line, text: `it uses ${symbol.name}, ${PLUG_IN}` };
      }
    }
    return found;
  }

  const functions = checker.getExportsOfModule(checker.getSymbolAtLocation(file)!).flatMap((exported) => {
    const symbol = targetOf(checker, exported);
    const declaration = copies.declarationOf(symbol);
    const isOwn = declaration?.getSourceFile() === file && functionOf(declaration);
    return isOwn ? [{ name: exported.name, symbol, declaration, closure: closureOf(declaration) }] : [];
  });
  const roots = new Set(functions.flatMap(({ closure }) => (closure instanceof Set ? [...closure] : [])));
  const compilation = compile(checker, [...roots], file.text, options);

  // A function is worth a copy if it holds a region, or calls one that does.
  const worthy = new Set<ts.Node>(
    [...roots].filter((it) => compilation.regions.some(({ node }) => isWithin(node, it))),
  );
  const calledBy = (node: ts.Node): ts.Symbol[] =>
    [...copies.needsOf(node).keys()].filter((it) => !isImport(it) && worthy.has(copies.declarationOf(it)!));
  for (let count = -1; count < worthy.size;) {
    count = worthy.size;
    for (const root of roots) if (calledBy(root).length > 0) worthy.add(root);
  }
  const compiled = functions.filter(({ declaration, closure }) => closure instanceof Set && worthy.has(declaration));
  const kept = [...new Set(compiled.flatMap(({ closure }) => [...(closure as Set<Declaration>)]))].sort(
    (a, b) => a.pos - b.pos,
  );

  const reports = functions.map(({ name, declaration, closure }): Report => {
    const { line } = siteOf(declaration);
    if (!(closure instanceof Set)) return { name, line, compiled: false, notes: [closure] };
    const notes = notesOf(compilation, [...closure]);
    if (worthy.has(declaration)) return { name, line, compiled: true, notes };
    return {
      name,
      line,
      compiled: false,
      notes: [reasonOf(compilation, [...closure]) ?? { line, text: "it has no loop over an array" }],
    };
  });
  for (const member of descendants(file).filter(
    (it) => ts.isClassElement(it) && functionOf(it) && !kept.some((root) => isWithin(it, root)),
  )) {
    const [callee] = calledBy(member);
    const hasLoop =
      compile(checker, [member], file.text, {
        ...options,
        budget: { dtypes: [], modules: 0, size: 0 },
        observerAt: undefined,
      }).regions.length > 0;
    const text = hasLoop
      ? `it belongs to a class, ${PLUG_IN}`
      : callee && `it calls the source of ${callee.name} from a class, ${PLUG_IN}`;
    const name = [member.parent, member]
      .map((it) => ts.getNameOfDeclaration(it as ts.Declaration)?.getText() ?? "constructor")
      .join(".");
    if (text)
      reports.push({ name, line: siteOf(member).line, compiled: false, notes: [{ line: siteOf(member).line, text }] });
  }
  // The mark also holds for code that only the source has.
  const marked = descendants(file).filter(
    (it) => isLoop(it) && isDemanded(it) && !kept.some((root) => isWithin(it, root)),
  );
  const isUnmet = (loop: ts.Node): boolean => compilation.unmet.some(({ node }) => isWithin(loop, node));
  const uncopied = marked
    .filter((it) => !isUnmet(it))
    .map((node) => ({ node, site: siteOf(node), reason: `it is in code ${PLUG_IN}` }));
  const errors = [...compilation.unmet, ...uncopied].map(errorOn);
  if (compiled.length === 0) return { body: "", natives: [], reports, exports: new Set(), errors };

  const { runtime, stamp, linker } = compilation;
  const regions = compilation.regions.filter(({ node }) => kept.some((it) => isWithin(node, it)));
  const edits = editsOf(regions);
  const whole = runtime.replace("rankwise", "source");
  const localName = (declaration: Declaration): string =>
    ts.isExportAssignment(declaration) || !declaration.name
      ? runtime.replace("rankwise", "default")
      : declaration.name.getText();
  const code = kept.map((declaration) => {
    const node = ts.isExportAssignment(declaration) ? declaration.expression : declaration;
    const text = applyEdits("", file.text, edits, node.getStart(), node.end).code.replace(
      /^export\s+(default\s+)?/,
      "",
    );
    if (ts.isVariableDeclaration(declaration)) return `const ${text};`;
    return ts.isExportAssignment(declaration) || !declaration.name
      ? `const ${localName(declaration)} = ${text};`
      : text;
  });
  const imports = [...new Set(kept.flatMap((it) => [...copies.needsOf(it).keys()]))].flatMap((symbol) => {
    const name = ts.getNameOfDeclaration(symbol.declarations![0])!.getText();
    if (isImport(symbol)) return importOf(symbol.declarations![0]!, name, options.rebase) ?? [];
    return kept.includes(copies.declarationOf(symbol)!)
      ? []
      : `import { ${spelt(exportNameOf(checker, symbol)!)} as ${name} } from ${source};`;
  });
  const exports = compiled.flatMap(({ name, symbol, declaration }, n) => {
    const typed = runtime.replace("rankwise", `export${n}`);
    const original = `${whole}[${stringLiteral(name)}]`;
    return [
      ...(copies.hasProperties(symbol) ? [`${runtime}.$forward(${localName(declaration)}, ${original});`] : []),
      `const ${typed}: (typeof ${whole})[${stringLiteral(name)}] = ${localName(declaration)};`,
      `export { ${typed} as ${spelt(name)} };`,
    ];
  });
  const links = linker.declare(code.join("\n"));
  const head = [
    `import * as ${runtime} from ${stringLiteral(RUNTIME)};`,
    `import * as ${whole} from ${source};`,
    ...imports,
    ...links.imports,
  ];
  // In place, a function may run before these are set. Here its export would not be set either.
  const constants = [stamp, ...links.head, ...regions.flatMap((it) => it.head)].map((line) =>
    line.replace(/^var/, "const"),
  );
  const parts = [head.join("\n"), constants.join("\n"), ...code, exports.join("\n")];
  return {
    body: parts.filter(Boolean).join("\n\n"),
    natives: regions.flatMap((it) => it.natives),
    reports,
    exports: new Set(compiled.map(({ name }) => name)),
    errors,
  };
}

function reasonOf({ left }: Compilation, roots: readonly ts.Node[]): Note | undefined {
  const first = left.find(({ node }) => roots.some((root) => isWithin(node, root)));
  return first && { line: first.site.line, text: first.reason };
}

function notesOf({ regions, left }: Compilation, roots: readonly ts.Node[]): Note[] {
  const isHeld = ({ node }: { node: ts.Node }): boolean => roots.some((root) => isWithin(node, root));
  const asWritten = left.filter(isHeld).map(remarkOn);
  const all = [...regions.filter(isHeld).flatMap(({ remarks }) => remarks), ...asWritten];
  return byLine(all);
}
