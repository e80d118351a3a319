// Declarations and JSDoc as HTML and Markdown.

import ts from "typescript";
import { checker, exported, itemOf, linkTo, symbolAt, type Item } from "./catalogue.js";

/** Neither Markdown nor Vue takes the result for its own syntax. */
const escaped = (text: string): string => text.replace(/[&<>{}|*_`[\]\\$]/g, (it) => `&#${it.charCodeAt(0)};`);

/** The text of a node on one line, without comments, and with its types linked. `used` gets those. */
export function htmlOf(node: ts.Node, used?: Set<Item>): string {
  let end = node.getStart();
  function visit(it: ts.Node): string {
    if (ts.isJSDoc(it) || it.kind === ts.SyntaxKind.ExportKeyword || it.kind === ts.SyntaxKind.DeclareKeyword)
      return "";
    if (it.getChildCount() > 0 && !ts.isToken(it)) return it.getChildren().map(visit).join("");
    if (it.getWidth() === 0) return "";
    const [gap, text] = [it.getStart() > end ? " " : "", escaped(it.getText())];
    end = it.end;
    const symbol = ts.isIdentifier(it) && (it.parent as ts.NamedDeclaration).name !== it ? symbolAt(it) : undefined;
    const item = symbol && itemOf(symbol);
    if (item) used?.add(item);
    const isKeyword = it.kind >= ts.SyntaxKind.FirstKeyword && it.kind <= ts.SyntaxKind.LastKeyword;
    return gap + (item ? `<a href="${linkTo(item)}">${text}</a>` : isKeyword ? `<b>${text}</b>` : text);
  }
  return visit(node).trim();
}

function proseOf(parts: readonly ts.SymbolDisplayPart[] | undefined): string {
  const pieces = ts.displayPartsToString([...(parts ?? [])]).split(/(`[^`]*`|\{@link [^}]*\})/);
  const marked = pieces.map((it, n) => {
    const name = /^\{@link (\w+)/.exec(it)?.[1];
    const item = exported.find((each) => each.name === name);
    return name
      ? item
        ? `[\`${name}\`](${linkTo(item)})`
        : `\`${name}\``
      : n % 2 === 1
        ? it
        : it.replace(/[<{]/g, escaped);
  });
  return marked.join("");
}

export interface Docs {
  readonly summaries: string[];
  readonly notes: string[];
  readonly errors: string[];
  readonly examples: string[];
}

/** What the editor shows of some symbols and signatures, with each text once. */
export function docsOf(sources: readonly (ts.Symbol | ts.Signature)[]): Docs {
  const tags = sources.flatMap((it) => it.getJsDocTags(checker));
  const texts = (name: string, change = proseOf): string[] => [
    ...new Set(tags.filter((it) => it.name === name).map(({ text }) => change(text))),
  ];
  const summaries = [...new Set(sources.map((it) => proseOf(it.getDocumentationComment(checker))).filter(Boolean))];
  return {
    // That of an overloaded function repeats those of its forms.
    summaries: summaries.filter((it) => !summaries.some((other) => other !== it && it.includes(other))),
    notes: [
      ...texts("param").map((it) => it.replace(/^\w+/, "`$&`:")),
      ...texts("returns").map((it) => `Returns ${it}`),
    ],
    errors: texts("throws"),
    examples: texts("example", (parts) => ts.displayPartsToString([...(parts ?? [])])),
  };
}

/** A row for each property. */
export function tableOf(title: string, properties: readonly ts.PropertySignature[], used?: Set<Item>): string {
  const rows = properties.map(({ name, type }) => {
    const meaning = docsOf([symbolAt(name)!])
      .summaries.join(" ")
      .replaceAll("\n", " ")
      .replaceAll("|", "\\|");
    return `| \`${name.getText()}\` | <code>${htmlOf(type!, used)
      .replace(/ &#124; <b>undefined<\/b>$/, "")
      .replace(/<\/?b>/g, "")}</code> | ${meaning} |`;
  });
  return rows.length > 0 ? [`| ${title} | Type | Meaning |`, "| --- | --- | --- |", ...rows].join("\n") : "";
}
