// Finds the options of a function. Their types depend on its arguments, so this follows the text of the declarations.

import ts from "typescript";
import { isOurs, symbolAt } from "./catalogue.js";

const declarationsAt = (name: ts.Node): ts.Declaration[] => (symbolAt(name)?.declarations ?? []).filter(isOurs);
const isNamedOptions = (node: ts.Node): boolean => (node as ts.NamedDeclaration).name?.getText() === "options";

/** Every property that a type may have. */
export function propertiesOf(node: ts.Node, seen = new Set<ts.Node>()): ts.PropertySignature[] {
  if (seen.has(node)) return [];
  seen.add(node);
  const inAll = (nodes: readonly ts.Node[] = []): ts.PropertySignature[] =>
    nodes.flatMap((it) => propertiesOf(it, seen));
  if (ts.isPropertySignature(node))
    return ts.isIdentifier(node.name) && node.type?.kind !== ts.SyntaxKind.NeverKeyword ? [node] : [];
  if (ts.isTypeLiteralNode(node)) return inAll(node.members);
  if (ts.isInterfaceDeclaration(node)) return inAll([...node.members, ...(node.heritageClauses?.[0].types ?? [])]);
  if (ts.isIntersectionTypeNode(node) || ts.isUnionTypeNode(node)) return inAll(node.types);
  if (ts.isConditionalTypeNode(node)) return inAll([node.trueType, node.falseType]);
  if (ts.isTupleTypeNode(node)) return inAll(node.elements.filter(isNamedOptions));
  if (ts.isExpressionWithTypeArguments(node)) return inAll(declarationsAt(node.expression));
  if (ts.isTypeAliasDeclaration(node) || ts.isParenthesizedTypeNode(node) || ts.isNamedTupleMember(node))
    return inAll([node.type]);
  if (!ts.isTypeReferenceNode(node)) return [];
  const declarations = declarationsAt(node.typeName);
  // An alias, or a helper of the language, may pass its arguments on.
  return inAll([...declarations, ...(declarations.some(ts.isInterfaceDeclaration) ? [] : (node.typeArguments ?? []))]);
}

/** `variable` is the function's own declaration, whose type may be given more options as arguments. */
export function optionsOf(
  signature: ts.SignatureDeclaration,
  variable: ts.Declaration | undefined,
): ts.PropertySignature[] {
  const parameter = signature.parameters.find(isNamedOptions);
  if (!parameter?.type) return [];
  const given =
    variable && ts.isVariableDeclaration(variable) && variable.type && ts.isTypeReferenceNode(variable.type)
      ? variable.type
      : undefined;
  const alias = given && declarationsAt(given.typeName).find(ts.isTypeAliasDeclaration);
  const more = (alias?.typeParameters ?? []).flatMap((it, n) => {
    const isUsed = new RegExp(`& ${it.name.text}\\b|\\b${it.name.text} &`).test(parameter.getText());
    return (isUsed && (given!.typeArguments?.[n] ?? it.default)) || [];
  });
  return unique([parameter.type, ...more].flatMap((it) => propertiesOf(it)));
}

export const unique = (all: readonly ts.PropertySignature[]): ts.PropertySignature[] =>
  all.filter((it, n) => all.findIndex(({ name }) => name.getText() === it.name.getText()) === n);
