// The state of one attempt to lower a region. An attempt assumes the best; where it finds that it
// assumed too much, it notes a lesson and starts again.

import type { ts } from "ts-morph";
import { constant, define, expressionOf, guard, host, op, variableFor, type Operand } from "../ir/build.js";
import {
  Refusal,
  type Expression,
  type Host,
  type Memory,
  type Site,
  type Statement,
  type Variable,
} from "../ir/nodes.js";
import type { Operator } from "../ir/operators.js";
import { adviceOn } from "./source/advice.js";
import { hintAt, typeAt, type Hint } from "./source/hints.js";
import { quote, siteOf, type FunctionNode } from "./source/syntax.js";
import type { Frame, Jumps, Scope, Slot, Value, ViewValue } from "./values.js";

/** The most IR statements of a region, with its helpers inlined. */
const MAX_STATEMENTS = 20_000;

/** How a region names things that its file does not. Each gives a variable of the file, or nothing. */
export interface Links {
  /** An export of another file. */
  exported(file: ts.SourceFile, name: string): string | undefined;
  /** A method or a getter, as its class declared it. */
  original(member: FunctionNode): string | undefined;
  /** Why the code of a file cannot be inlined, and what to change. Only a build that confirms each import has this. */
  obstacleTo?: ((file: ts.SourceFile) => [reason: string, advice: string] | undefined) | undefined;
}

/** For a region whose entry is never printed, and so must leave no link behind. */
export const ANY_LINKS: Links = { exported: (_, name) => name, original: () => "original" };

/** What the build removes from the code. */
export interface Dropped {
  readonly console: boolean;
  readonly labels: readonly string[];
}

export interface Setting {
  readonly checker: ts.TypeChecker;
  /** The region's first node. Names mean what they mean there. */
  readonly root: ts.Node;
  readonly links: Links;
  /** Whether this is the version that assumes nothing of objects and functions. */
  readonly isGeneral: boolean;
  /** Whether it is known from the start that code of the user's may run in the region. */
  readonly isOpen?: boolean;
  /** The functions that are better called than inlined. */
  readonly called?: ReadonlySet<ts.Node> | undefined;
  /** Nothing, where that is not known. */
  readonly dropped?: Dropped | undefined;
}

/** What earlier attempts found out. Keys are paths, and names are those of properties. */
export class Lessons {
  /** Whether the region runs code that may read or change anything. */
  isOpen = false;
  /** What first showed that. Once it is known, other calls count as unknown too. */
  cause: Note | undefined;
  writesAnyList = false;
  readonly assignedKeys = new Set<string>();
  /** The properties that it reads, of those that it could capture. */
  readonly readKeys = new Set<string>();
  readonly looseKeys = new Set<string>();
  readonly writtenLists = new Set<string>();
  /** Properties that are read or written on objects that were not captured. */
  readonly readNames = new Set<string>();
  readonly writtenNames = new Set<string>();
  /** Literals and variables whose objects must be real. */
  readonly boxed = new Set<ts.Node>();
  readonly mutated = new Set<ts.Node>();
  /** Variables that are read before they are given a value which may be an object. */
  readonly unproved = new Set<ts.Node>();
  readonly notInlined = new Map<ts.Node, Refusal>();
  /** The tests under which unknown code runs, and those of their operands that the entry cannot decide. */
  readonly flagged = new Set<ts.Node>();
  readonly notFlags = new Set<ts.Node>();

  /** Drops what code under a flag may have taught. */
  forget(): void {
    Object.assign(this, new Lessons(), { flagged: this.flagged, notFlags: this.notFlags });
  }
}

export class Retry extends Error {}

/** The rules call each other through these, since syntax is recursive and imports are not. */
export interface Rules {
  expression(cx: Lowering, node: ts.Expression): Value;
  statement(cx: Lowering, node: ts.Statement): void;
  bindName(cx: Lowering, name: ts.BindingName, value: Value): void;
}

export interface Note {
  readonly site: Site;
  readonly text: string;
  readonly advice: string;
}

const givesPrimitive = ({ action, names, proof }: Host): boolean =>
  proof === "primitive" ||
  /^(typeof|template|operator)$/.test(action) ||
  (action === "runtime" && /^(primitiveOf|stepped)$/.test(names[0]!));

export class Lowering {
  readonly setting: Setting;
  readonly checker: ts.TypeChecker;
  readonly lessons: Lessons;
  readonly rules: Rules;

  readonly entry: Statement[] = [];
  readonly body: Statement[] = [];
  readonly results: Expression[] = [];
  readonly memories: Memory[] = [];
  readonly captures = new Map<string, { readonly value: Value | Slot; readonly hint: Hint }>();
  /** The captured objects that hold each captured property, and whether it is assigned. */
  readonly owners = new Map<string, { readonly object: Variable; readonly isAssigned: boolean }[]>();
  /** What the entry has already guarded or worked out. */
  readonly settled = new Map<string, Expression[]>();
  /** The latest array seen at each expression that is not captured. */
  readonly caches = new Map<string, ViewValue>();
  /** Parts of captured lists that the region does not change. */
  readonly tables = new Set<Expression>();
  /** Sealed tables and their rows, with the levels of each. */
  readonly sealed = new Map<Expression, number>();
  /** Those of them that should be lists. */
  readonly rows = new Set<Expression>();
  /** The names of the properties that it has written and not read, by their paths. */
  readonly unread = new Map<string, string>();
  /** Objects that the region itself has made. */
  readonly fresh = new Set<Expression>();
  /** The views that variables are given, and the methods that are inlined on what such variables hold. */
  readonly held = { views: new Set<ViewValue>(), methods: new Set<string>() };
  readonly inlined = new Set<ts.Node>();
  /** The constants whose values it holds. */
  readonly baked = new Set<ts.Node>();
  /** The arrays and lists that it has guessed at, with what it takes each for. */
  readonly guessed = new Map<string, Hint>();
  /** The values that calls, properties and variables from outside have given, with no guard. */
  readonly foreign = new Set<Expression>();
  /** Those, and the items of lists. Only of these must the types be asked what they are, which can take long. */
  readonly unproved = new Set<Expression>();
  /** The values that the entry has read, and that stay the same. */
  readonly steady = new Set<Expression>();
  /** What keeps the region from being faster. */
  readonly notes: Note[] = [];
  /** The flags that it takes to be off. */
  readonly flags: Omit<Note, "advice">[] = [];

  block = this.body;
  scope: Scope = { parent: undefined, names: new Map(), self: undefined };
  frame: Frame | undefined;
  jumps: readonly Jumps[] = [];
  site: Site;
  depth = 0;
  /** Whether the attempt learnt something, and must be repeated. */
  isStale = false;
  /** Whether the entry guards something that the general version does without. */
  isSpeculative = false;
  /** The depths of loops at which an element of one of our arrays is read or written. */
  readonly accessDepths = new Set<number>();
  private count = 0;

  constructor(setting: Setting, lessons: Lessons, rules: Rules) {
    this.setting = setting;
    this.checker = setting.checker;
    this.lessons = lessons;
    this.rules = rules;
    this.site = siteOf(setting.root);
  }

  value(node: ts.Expression): Value {
    return this.rules.expression(this, node);
  }

  typeOf(node: ts.Node): ts.Type {
    return typeAt(this.checker, node);
  }

  hintAt(node: ts.Node): Hint {
    return hintAt(this.checker, node);
  }

  refuse(reason: string, advice: string): never {
    throw new Refusal(reason, this.site, advice);
  }

  unsupported(node: ts.Node): never {
    this.refuse(`${quote(node)} is not supported`, adviceOn(node));
  }

  emit(statement: Statement): void {
    if (++this.count > MAX_STATEMENTS)
      this.refuse(`it has more than ${MAX_STATEMENTS} operations, with its helpers`, "split it");
    this.block.push({ site: this.site, ...statement });
    if ((statement.kind === "let" || statement.kind === "assign") && statement.value)
      this.trace(statement.variable, statement.value);
  }

  private trace(variable: Variable, value: Expression): void {
    const isRaw = value.kind === "host" && value.type === "any" && !value.expected && !givesPrimitive(value);
    const isChosen = (it: Expression): boolean =>
      it.kind === "operation" && it.operator === "select" ? it.operands.slice(1).some(isChosen) : this.unproved.has(it);
    if (isRaw || isChosen(value) || (value.kind === "host" && value.proof === "inert")) this.unproved.add(variable);
    if (isRaw ? /^(outer|member|call|callOuter|method|construct)$/.test(value.action) : this.foreign.has(value))
      this.foreign.add(variable);
  }

  /** In an open region, whatever has no proof may run any code, and so nothing is moved past it. */
  private pinned(value: Expression): Expression {
    if (!this.lessons.isOpen || this.block === this.entry || value.kind !== "host") return value;
    const mayRun = value.effect === "reads" && !value.proof && !/^(outer|array|object|template)$/.test(value.action);
    return mayRun ? { ...value, effect: "opaque" } : value;
  }

  /** Evaluates an expression here and now. */
  bind(operand: Operand, name = "t"): Expression {
    const value = this.pinned(expressionOf(operand));
    if (value.kind === "constant" || (value.kind === "variable" && !value.isMutable)) return value;
    const variable = variableFor(value.kind === "variable" ? value.name : name, value);
    this.emit(define(variable, value));
    return variable;
  }

  op(operator: Operator, ...operands: Operand[]): Expression {
    // A setting that is text, such as a variable of the environment, becomes a number once.
    const isOnce = operator === "toNumber" && this.steady.has(operands[0] as Expression);
    return isOnce ? this.atEntry(() => this.bind(op(operator, ...operands))) : this.bind(op(operator, ...operands));
  }

  /** A test of values that the region does not change is made once, in its entry. */
  test(operator: "truthy" | "eq", ...operands: Expression[]): Expression {
    const isFixed =
      operands.some((it) => this.steady.has(it)) &&
      operands.every((it) => this.steady.has(it) || it.kind === "constant");
    return isFixed ? this.atEntry(() => this.op(operator, ...operands)) : this.op(operator, ...operands);
  }

  /** A value from outside, or a constant where `isMissing`. The entry picks it, and expects the constant's type. */
  defaulted(value: Expression, isMissing: Expression, fallback: number | boolean): Expression {
    this.isSpeculative = true;
    return this.atEntry(() => {
      const picked = this.op("select", isMissing, constant(fallback), value);
      this.emit(guard(op("eq", host("typeof", [], [picked], "none"), constant(typeof fallback))));
      return this.host("proved", [], [picked], "none", typeof fallback === "number" ? "number" : "bool");
    });
  }

  host(...parts: Parameters<typeof host>): Expression {
    return this.bind(host(...parts));
  }

  /** The statements that `action` emits. */
  collect(action: () => void, block: Statement[] = []): Statement[] {
    const { block: outer, scope, site } = this;
    this.block = block;
    this.scope = { ...scope, parent: scope, names: new Map() };
    action();
    Object.assign(this, { block: outer, scope, site });
    return block;
  }

  /** Emits into the entry. */
  atEntry<Result>(action: () => Result): Result {
    const { block } = this;
    this.block = this.entry;
    const result = action();
    this.block = block;
    return result;
  }

  /** Does something in the entry, unless it has been done. */
  once(key: string, action: () => Expression[] | void): Expression[] {
    if (!this.settled.has(key)) this.settled.set(key, this.atEntry(action) ?? []);
    return this.settled.get(key)!;
  }

  /** Notes a lesson that this attempt can go on without. */
  learn<Item>(lesson: Set<Item>, item: Item): void {
    this.isStale ||= !lesson.has(item);
    lesson.add(item);
  }

  retryWith<Item>(lesson: Set<Item>, item: Item): never {
    if (lesson.has(item))
      this.refuse("one of its values is used in too many ways", "give each use a variable of its own");
    lesson.add(item);
    throw new Retry();
  }

  /** Notes that unknown code runs here. */
  open(text: string, advice: string): void {
    this.isStale ||= !this.lessons.isOpen;
    this.lessons.isOpen = true;
    this.notes.push({ site: this.site, text, advice });
    this.lessons.cause ??= this.notes.at(-1);
  }
}
