// Lowers one region from TypeScript to IR.

import type { ts } from "ts-morph";
import { host, UNDEFINED } from "../ir/build.js";
import type { Region } from "../ir/nodes.js";
import { JAVASCRIPT } from "../ir/target.js";
import { callbackOf } from "./calls.js";
import { capturedTarget } from "./captures.js";
import { lowerExpression } from "./expressions.js";
import { lowerStatements } from "./inline.js";
import { Lessons, Lowering, Retry, type Note, type Setting } from "./lowering.js";
import { fillWith, forEach } from "./methods.js";
import { bindName } from "./patterns.js";
import type { CallbackLoop } from "./source/candidates.js";
import type { Hint } from "./source/hints.js";
import { isFastMath } from "./source/syntax.js";
import { lowerStatement } from "./statements.js";
import type { ViewValue } from "./values.js";
import { relyOn } from "./views.js";

const MAX_ATTEMPTS = 200;

/** The code that a region stands for. */
export type Subject = readonly ts.Statement[] | CallbackLoop;

export interface Lowered {
  readonly region: Region;
  /** Whether it runs unknown code, or meets arrays that it could not capture. */
  readonly isOpen: boolean;
  /** Whether it was lowered on the hope that no code of the user's runs in it. */
  readonly isClosed: boolean;
  /** Whether its entry must show that an object is no Proxy. */
  readonly excludesProxies: boolean;
  readonly isSpeculative: boolean;
  readonly accessDepths: ReadonlySet<number>;
  readonly inlined: ReadonlySet<ts.Node>;
  readonly baked: ReadonlySet<ts.Node>;
  readonly guessed: ReadonlyMap<string, Hint>;
  readonly notes: readonly Note[];
  readonly flags: Lowering["flags"];
}

function lowerCallbackLoop(cx: Lowering, { call, method, receiver, callback, names }: CallbackLoop): void {
  const viewOf = (name: string, node: ts.Node): ViewValue => {
    const path = {
      key: name,
      name: /[a-z_]\w*$/i.exec(node.getText())?.[0] ?? name.replace(/\W|\d/g, ""),
      node,
      type: cx.typeOf(node),
      fetch: () => host("outer", [name], []),
      store: () => UNDEFINED,
    };
    const view = capturedTarget(cx, path).read();
    return view.kind === "view"
      ? view
      : cx.refuse("its elements are neither numbers nor booleans", "use a dtype of numbers");
  };
  const source = method === "generate" ? undefined : viewOf(names[0], receiver);
  const body = callbackOf(cx, callback, callback);
  if (source) relyOn(cx, source, method);
  if (method === "forEach") forEach(cx, source!, body);
  else if (method === "fillWith") fillWith(cx, source!, body);
  else fillWith(cx, viewOf(names[1], call), body, source);
}

/** Throws a `Refusal` if the code cannot be compiled. */
export function lower(subject: Subject, setting: Setting): Lowered {
  const lessons = new Lessons();
  lessons.isOpen = setting.isGeneral || !!setting.isOpen;
  for (let attempt = 1; ; attempt++) {
    const cx = new Lowering(setting, lessons, { expression: lowerExpression, statement: lowerStatement, bindName });
    if (attempt > MAX_ATTEMPTS) cx.refuse("too many of its objects escape", "split it");
    try {
      if ("call" in subject) lowerCallbackLoop(cx, subject);
      else lowerStatements(cx, subject);
    } catch (error) {
      if (error instanceof Retry) continue;
      throw error;
    }
    for (const name of cx.unread.values()) cx.learn(lessons.writtenNames, name);
    if (cx.isStale) continue;
    for (const view of cx.held.views) for (const method of cx.held.methods) relyOn(cx, view, method);
    const { entry, body, results, memories, isSpeculative, accessDepths, inlined, baked, guessed, notes, flags } = cx;
    const isOpen = lessons.isOpen || cx.caches.size > 0;
    const isFast = "call" in subject ? isFastMath(subject.call) : subject.every(isFastMath);
    return {
      region: { entry, body, results, memories, target: JAVASCRIPT, isFastMath: isFast },
      isOpen,
      isClosed: !lessons.isOpen,
      excludesProxies: entry.some(
        (it) => it.kind === "check" && it.test.kind === "host" && it.test.names[0] === "isField",
      ),
      isSpeculative,
      accessDepths,
      inlined,
      baked,
      guessed,
      notes: lessons.cause ? [lessons.cause, ...notes] : notes,
      flags,
    };
  }
}
