// Writes api-report.txt: each entry's exports, and every declaration that they lead to, without comments.
// With --check, it fails if the build differs from the report, so that no change of the API lands unseen.
import { readFileSync, writeFileSync } from "node:fs";
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { root } from "./run.js";

const pathOf = (path) => fileURLToPath(new URL(path, root));
const entries = Object.entries(JSON.parse(readFileSync(pathOf("package.json"), "utf8")).exports).filter(
  ([, { types }]) => types,
);
const program = ts.createProgram(
  entries.map(([, { types }]) => pathOf(types)),
  { module: ts.ModuleKind.NodeNext, types: [] },
);
const checker = program.getTypeChecker();
const fileOf = (node) => relative(pathOf("dist"), node.getSourceFile().fileName).replaceAll("\\", "/");
const reached = new Set();

function reach(symbol) {
  const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  for (const declaration of target?.declarations ?? []) {
    const node = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
    if (!node.parent || !ts.isSourceFile(node.parent) || fileOf(node).startsWith("..") || reached.has(node)) continue;
    reached.add(node);
    const visit = (child) =>
      ts.isIdentifier(child) ? reach(checker.getSymbolAtLocation(child)) : child.forEachChild(visit);
    visit(node);
  }
}

const sections = entries.map(([entry, { types }]) => {
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(pathOf(types))));
  exported.forEach(reach);
  return `# rankwise${entry.slice(1)}\n${exported
    .map(({ name }) => name)
    .sort()
    .join("\n")}`;
});
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
for (const file of [...new Set([...reached].map(fileOf))].sort()) {
  const nodes = [...reached].filter((node) => fileOf(node) === file).sort((a, b) => a.pos - b.pos);
  sections.push(
    `# ${file}\n${nodes.map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())).join("\n")}`,
  );
}

const report = `${sections.join("\n\n")}\n`;
if (!process.argv.includes("--check")) writeFileSync(pathOf("api-report.txt"), report);
else if (readFileSync(pathOf("api-report.txt"), "utf8") !== report) {
  console.error(
    'The public API has changed. Run "npm run api", and check in the diff of api-report.txt that nothing breaks.',
  );
  process.exit(1);
}
