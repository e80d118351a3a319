// Accounts for every loop that looks like array code, so that none stays as written without a word.

import { ts } from "ts-morph";
import { isArray, isElementAccess, mayBeArray } from "./frontend/source/candidates.js";
import { hintOfPresent, propertyType, typeAt } from "./frontend/source/hints.js";
import { indicesOf, isMethodCall } from "./frontend/source/indexing.js";
import { functionNamed, helperOf } from "./frontend/source/symbols.js";
import {
  descendants,
  isDemanded,
  isLoop,
  isOptedOut,
  isWithin,
  quote,
  siteOf,
  wrapped,
} from "./frontend/source/syntax.js";
import type { Left } from "./regions.js";

/** The methods of lists, Maps and Sets that call a function for each item. */
const VISITING = /^(forEach|map|flatMap|filter|reduce|reduceRight|some|every|find|findIndex|from|fillWith|generate)$/;

export interface Census {
  /** The loops that were left, with those that the planner passed over. */
  readonly left: readonly Left[];
  /** How many outermost loops still reach elements as written, against their author's wish. */
  readonly missed: number;
  /** Those of them that are marked `@compile`. */
  readonly unmet: readonly Left[];
}

const isVisit = (node: ts.Node): boolean =>
  isMethodCall(node) && VISITING.test(node.expression.name.text) && node.arguments.length > 0;

/** Whether a call is of a helper that calls one of its parameters in a loop. */
function repeatsCallback(checker: ts.TypeChecker, node: ts.Node): boolean {
  const helper = helperOf(checker, node);
  const isCallback = (it: ts.Node): boolean =>
    ts.isCallExpression(it) && !!helper?.parameters.some(({ name }) => name.getText() === it.expression.getText());
  return !!helper && descendants(helper).some((it) => isLoop(it) && descendants(it).some(isCallback));
}

/** The loops that repeat a node, from the inside out. */
function loopsAround(checker: ts.TypeChecker, node: ts.Node): ts.Node[] {
  const loops: ts.Node[] = isLoop(node) || isVisit(node) ? [node] : [];
  for (let it = node.parent; !ts.isSourceFile(it); it = it.parent) {
    if (isLoop(it)) loops.push(it);
    if (!ts.isFunctionLike(it)) continue;
    it = wrapped(it).parent;
    if (!isVisit(it) && !repeatsCallback(checker, it)) break;
    loops.push(it);
  }
  return loops;
}

/** `spans` are the code of the regions. `passedOver` has the loops in which the planner met no element, with what hid them. */
export function censusOf(
  checker: ts.TypeChecker,
  root: ts.Node,
  spans: readonly ts.Node[],
  planned: readonly Left[],
  passedOver: readonly Left[],
): Census {
  const isOfOtherElements = (node: ts.Node): boolean => {
    const owner = indicesOf(node) && isMethodCall(node) && node.expression.expression;
    return (
      !!owner &&
      hintOfPresent(checker, owner).kind === "collection" &&
      !!propertyType(checker, typeAt(checker, owner), "rank")
    );
  };
  const isOnTyped = (node: ts.Node): boolean =>
    (ts.isElementAccessExpression(node) || ts.isForOfStatement(node)) &&
    hintOfPresent(checker, node.expression).kind === "typed";
  const visitsArray = (node: ts.Node): boolean =>
    isMethodCall(node) && isVisit(node) && mayBeArray(checker, node.expression.expression);

  /** Whether a call runs a helper that reaches an element and has no loop of its own, as its callee or as its callback. */
  function callsAccessor(node: ts.Node): boolean {
    const helper =
      isMethodCall(node) && isVisit(node) ? functionNamed(checker, node.arguments[0]!) : helperOf(checker, node);
    return (
      !!helper &&
      !descendants(helper).some((it) => isLoop(it) || isVisit(it)) &&
      descendants(helper).some((it) => isElementAccess(checker, it))
    );
  }

  function whyPassedOver(node: ts.Node, loop: ts.Node): Pick<Left, "reason" | "advice" | "isChosen"> {
    if (isOptedOut(loop))
      return { reason: "it is marked @noCompile", advice: "remove the mark to compile it", isChosen: true };
    if (isOnTyped(node))
      return {
        reason: "it indexes typed arrays, and nothing that is known to be a rankwise array",
        advice: "mark it /** @compile */ to compile it all the same",
        isChosen: true,
      };
    if (isOfOtherElements(node))
      return { reason: "its elements are neither numbers nor booleans", advice: "use a dtype of numbers" };
    if (isMethodCall(loop) && visitsArray(loop) && !isArray(checker, loop.expression.expression))
      return {
        reason: `${quote(loop.expression.expression)} has no type`,
        advice: "give it one, in JavaScript with JSDoc",
      };
    if (ts.isCallExpression(loop)) {
      const reason = visitsArray(loop)
        ? "it takes no plain callback, or gives no array of numbers"
        : `it is the callback of ${quote(loop.expression)}`;
      return { reason, advice: "write it as a `for` loop" };
    }
    const hidden = passedOver.find((it) => isWithin(node, it.node));
    return (
      hidden ?? {
        reason: `it cannot tell which array ${quote(node)} uses`,
        advice: "put the array in a constant before the loop, and give it a type",
      }
    );
  }

  const [left, missed, unmet] = [[...planned], new Set<ts.Node>(), new Set<Left>()];
  const isCovered = (node: ts.Node): boolean => spans.some((it) => isWithin(node, it));
  const isOurs = (node: ts.Node): boolean =>
    isElementAccess(checker, node) || visitsArray(node) || isOfOtherElements(node) || callsAccessor(node);

  /** What has been said of a loop around an access. That typed arrays are not compiled says nothing of one of our arrays. */
  const knownEntry = (node: ts.Node, loop: ts.Node): Left | undefined =>
    left
      .filter((it) => it.node === loop || (ts.isLabeledStatement(it.node) && it.node.end === loop.end))
      .find((it) => !it.isChosen || planned.includes(it) || isOnTyped(node) || isOptedOut(loop));

  /** A callback is to blame before a statement, and of statements the outermost. */
  function newEntry(node: ts.Node, loops: readonly ts.Node[]): Left {
    const alike = loops.filter((it) => isOptedOut(it) === isOptedOut(node));
    const loop = alike.find((it) => !isLoop(it)) ?? alike.at(-1) ?? loops[0]!;
    left.push({ ...whyPassedOver(node, loop), node: loop, site: siteOf(loop) });
    return left.at(-1)!;
  }

  for (const node of descendants(root, (it) => !spans.includes(it))) {
    const mayMatter = ts.isCallExpression(node) || ts.isElementAccessExpression(node) || ts.isForOfStatement(node);
    const loops = mayMatter && !spans.includes(node) ? loopsAround(checker, node) : [];
    if (loops.length === 0 || !(isOurs(node) || isOnTyped(node))) continue;
    const entry = loops.map((loop) => knownEntry(node, loop)).find(Boolean) ?? newEntry(node, loops);
    if (entry.isChosen) continue;
    missed.add(loops.at(-1)!);
    if (isDemanded(node)) unmet.add(entry);
  }
  // A mark that no region answers must not pass, even where nothing under it looks like array code.
  const isMarked = (node: ts.Node): boolean => isDemanded(node) && !isDemanded(node.parent);
  for (const node of root.getSourceFile().text.includes("@compile")
    ? descendants(root).filter((it) => !ts.isSourceFile(it) && isMarked(it))
    : []) {
    const own = left.find((it) => it.node === node && !it.isChosen);
    const isAnswered =
      isCovered(node) || spans.some((it) => isWithin(it, node)) || [...unmet].some((it) => isWithin(it.node, node));
    const nothing = {
      node,
      site: siteOf(node),
      reason: "it holds no loop over what is known to be an array",
      advice: "give the array a type, or remove the mark",
    };
    if (own || !isAnswered) unmet.add(own ?? left.find((it) => isWithin(it.node, node)) ?? nothing);
  }
  return { left, missed: missed.size, unmet: [...unmet] };
}
