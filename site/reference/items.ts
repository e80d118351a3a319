// The section of one export or type.

import ts from "typescript";
import { checker, isOurs, linkTo, type Item } from "./catalogue.js";
import { optionsOf, propertiesOf, unique } from "./options.js";
import { docsOf, htmlOf, tableOf } from "./text.js";

export interface Section {
  readonly item: Item;
  readonly text: string;
  /** Its first example, and the types that it names. */
  readonly example: string | undefined;
  readonly used: Set<Item>;
}

export const fenced = (code: string): string => `\`\`\`ts\n${code}\n\`\`\``;
const block = (lines: readonly string[]): string =>
  `<pre class="declaration">${[...new Set(lines)].join("<br><br>")}</pre>`;

/** How a call looks. */
function callOf(
  name: string,
  { parameters }: ts.SignatureDeclaration,
  options: readonly ts.PropertySignature[],
): string {
  const parts = parameters.map((it) => {
    const own = it.name.getText();
    if (own === "options" && options.length > 0) return `{ ${options.map((each) => each.name.getText()).join(", ")} }`;
    const isOptional = it.questionToken || (it.dotDotDotToken && /^(options|dtype)$/.test(own));
    return own === "this" ? "" : isOptional ? `${own}?` : it.dotDotDotToken ? `...${own}` : own;
  });
  return `${name}(${parts.filter(Boolean).join(", ")})`;
}

/** The paragraphs of a value, or of a member. */
function describe(name: string, symbol: ts.Symbol, used: Set<Item>, examples: string[]): string[] {
  const type = checker.getNonNullableType(checker.getTypeOfSymbol(symbol));
  const isClass = !!(symbol.flags & ts.SymbolFlags.Class);
  const signatures = (isClass ? type.getConstructSignatures() : type.getCallSignatures()).filter(
    (it) => it.declaration && isOurs(it.declaration),
  );
  const declarations = signatures.map((it) => it.getDeclaration());
  const options = declarations.map((it) => optionsOf(it, symbol.valueDeclaration));
  const calls = new Set(declarations.map((it, n) => callOf(isClass ? `new ${name}` : name, it, options[n])));
  const own = docsOf([symbol]);
  const docs =
    own.summaries.length > 0 && symbol.flags & ts.SymbolFlags.Variable ? own : docsOf([...signatures, symbol]);
  const heads = symbol.declarations!.filter((it) => !ts.isClassDeclaration(it) && !ts.isInterfaceDeclaration(it));
  const typed = block([...heads, ...declarations].map((it) => htmlOf(it, used)));
  examples.push(...docs.examples);
  return [
    calls.size > 0 ? fenced([...calls].join("\n")) : heads.length > 0 ? typed : "",
    ...docs.summaries,
    ...docs.notes,
    tableOf("Option", unique(options.flat()), used),
    ...docs.errors.map((it) => `**Throws** ${it}`),
    ...docs.examples.map(fenced),
    calls.size > 0 ? `<details class="signature"><summary>Signature with types</summary>${typed}</details>` : "",
  ];
}

/** Those of the class's members that users can name, and that are described. */
const membersOf = (type: ts.Type): ts.Symbol[] =>
  type
    .getProperties()
    .filter(
      (it) =>
        /^[a-z]\w*$/i.test(it.name) && it.declarations?.some(isOurs) && it.getDocumentationComment(checker).length > 0,
    );

/** `shown` has the members that earlier items of the page have described, and which did. */
export function sectionOf(item: Item, shown: Map<ts.Node, Item>): Section {
  const [{ name, symbol, anchor }, used, examples] = [item, new Set<Item>(), [] as string[]];
  const isValue = !!(symbol.flags & ts.SymbolFlags.Value);
  const declaration = symbol.declarations!.find(
    (it) => ts.isInterfaceDeclaration(it) || ts.isTypeAliasDeclaration(it) || ts.isClassDeclaration(it),
  );
  const parts = [`## ${name} {#${anchor}}`, ...(isValue ? describe(name, symbol, used, examples) : [])];

  function members(type: ts.Type, prefix: string): void {
    const all = membersOf(type).filter((it) => it.name !== "prototype");
    const earlier = new Set(all.flatMap((it) => shown.get(it.declarations![0]) ?? []));
    earlier.delete(item);
    if (earlier.size > 0)
      parts.push(
        `It also has members of ${[...earlier].map((it) => `[\`${it.name}\`](${linkTo(it)})`).join(" and ")}.`,
      );
    for (const it of all.filter((each) => !shown.has(each.declarations![0]))) {
      shown.set(it.declarations![0], item);
      const id = `${anchor}-${prefix ? "static-" : ""}${it.name}`;
      parts.push(`### ${prefix}${it.name} {#${id}}`, ...describe(prefix + it.name, it, used, examples));
    }
  }

  const type = declaration && checker.getDeclaredTypeOfSymbol(symbol);
  const hasMethods =
    declaration &&
    !ts.isTypeAliasDeclaration(declaration) &&
    membersOf(type!).some((it) => isValue || it.flags & ts.SymbolFlags.Method);
  if (!isValue) {
    const docs = docsOf([symbol]);
    examples.push(...docs.examples);
    parts.push(...docs.summaries, ...docs.examples.map(fenced));
  }
  if (declaration && !hasMethods && !ts.isClassDeclaration(declaration)) {
    const isRecord = ts.isInterfaceDeclaration(declaration) || /Options?$/.test(name);
    const described = isRecord ? unique(propertiesOf(declaration)) : [];
    parts.push(block([htmlOf(declaration, used)]), tableOf("Property", described, used));
  }
  if (hasMethods) members(type!, "");
  if (isValue) members(checker.getTypeOfSymbol(symbol), `${name}.`);
  return { item, text: parts.filter(Boolean).join("\n\n"), example: examples[0], used };
}
