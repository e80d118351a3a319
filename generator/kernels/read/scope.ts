import { ts } from "ts-morph";
import { Linearizer } from "../analyse/linear.js";
import { Builder, isInvariant } from "../builder.js";
import { Unsupported, type ArrayParameter, type Check, type Expression, type Read, type Statement } from "../ir.js";
import { partsOf } from "../walk.js";

/** An array parameter, or the subarray of one that `index` leads to. */
export interface ArrayValue {
  readonly kind: "array";
  readonly array: ArrayParameter;
  readonly index: readonly Expression[];
  readonly checks: readonly Check[];
}

/** Something whose members are known while compiling: `shape`, `sizes`, or a constant table. */
export interface RecordValue {
  readonly kind: "record";
  member(key: string): Value | undefined;
}

/** What a piece of source stands for. Only expressions exist at run time. */
export type Value = Expression | ArrayValue | RecordValue | { readonly kind: "nothing" };

export const NOTHING: Value = { kind: "nothing" };

export function isExpression(value: Value): value is Expression {
  return "type" in value;
}

/** Where `break` and `continue` lead. */
export interface JumpTarget {
  readonly labels: readonly string[];
  readonly end: string;
  readonly next: string;
}

/** The function that is being read. A helper's `return` leaves the block `end`, with its value in `result`. */
export interface Frame {
  readonly node: ts.Node;
  readonly end: string | undefined;
  readonly loops: JumpTarget[];
  result?: Read;
  returnsNothing?: boolean;
}

/** Helpers that call helpers multiply, so a limit keeps the output and the time finite. */
const MAX_STATEMENTS = 20_000;

/** The node without the parentheses and type assertions around it. */
export function unwrapped(node: ts.Expression): ts.Expression {
  const wraps =
    ts.isParenthesizedExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node);
  return wraps ? unwrapped(node.expression) : node;
}

/** What an assignment, `++` or `--` changes. */
export function targetOf(node: ts.Node): ts.Expression | undefined {
  const { FirstAssignment, LastAssignment, PlusPlusToken, MinusMinusToken } = ts.SyntaxKind;
  if (ts.isBinaryExpression(node)) {
    const { kind } = node.operatorToken;
    return kind >= FirstAssignment && kind <= LastAssignment ? unwrapped(node.left) : undefined;
  }
  const isUnary = ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node);
  return isUnary && (node.operator === PlusPlusToken || node.operator === MinusMinusToken)
    ? unwrapped(node.operand)
    : undefined;
}

/** The state of reading one kernel: what names stand for, and where statements go. */
export class Scope {
  readonly build = new Builder();
  readonly linear = new Linearizer(this.build);
  readonly values = new Map<ts.Symbol, Value>();
  readonly frames: Frame[] = [];
  readonly checker: ts.TypeChecker;
  readonly file: ts.SourceFile;
  /** How many copies of the current statement unrolling makes. */
  copies = 1;

  private readonly assignments = new Map<ts.Symbol, number>();
  private body: Statement[] = [];
  private emitted = 0;

  constructor(checker: ts.TypeChecker, file: ts.SourceFile) {
    this.checker = checker;
    this.file = file;
    const count = (node: ts.Node): void => {
      const target = targetOf(node);
      for (const name of target && ts.isArrayLiteralExpression(target) ? target.elements : [target]) {
        const symbol = name && ts.isIdentifier(name) && checker.getSymbolAtLocation(name);
        if (symbol) this.assignments.set(symbol, this.assignmentsTo(symbol) + 1);
      }
      node.forEachChild(count);
    };
    count(file);
  }

  get frame(): Frame {
    return this.frames.at(-1)!;
  }

  /** How many places of the file assign to a variable. */
  assignmentsTo(symbol: ts.Symbol): number {
    return this.assignments.get(symbol) ?? 0;
  }

  symbolOf(node: ts.Node): ts.Symbol {
    return this.checker.getSymbolAtLocation(node) ?? this.refuse(node, `${node.getText()} is not declared`);
  }

  /** The line of a node in the kernel's file, or that of the current function for a node elsewhere. */
  lineOf(node: ts.Node): number {
    const here = node.getSourceFile() === this.file ? node : this.frame.node;
    return this.file.getLineAndCharacterOfPosition(here.getStart()).line + 1;
  }

  refuse(node: ts.Node, reason = `\`${node.getText().split("\n")[0]!.slice(0, 40)}\` is not supported`): never {
    throw new Unsupported(reason, this.lineOf(node));
  }

  emit(statement: Statement): void {
    if (++this.emitted > MAX_STATEMENTS)
      this.refuse(this.frames[0]!.node, `with its helpers, it passes ${MAX_STATEMENTS} statements`);
    this.body.push(statement);
  }

  /** Adds statements that {@link capture} held back. */
  release(statements: readonly Statement[]): void {
    this.body.push(...statements);
  }

  /** Runs `read`, and holds back the statements that it emits. */
  capture<Result>(read: () => Result): [Result, Statement[]] {
    const outer = this.body;
    this.body = [];
    try {
      return [read(), this.body];
    } finally {
      this.body = outer;
    }
  }

  declare(hint: string, role: "constant" | "mutable", value: Expression): Read {
    const read = this.build.variable(hint, value.type, role, role === "constant" ? value : undefined);
    this.emit({ kind: "declare", variable: read.variable, value });
    return read;
  }

  /** The value as it is now, in a form that is cheap to use again, and that later statements cannot change. */
  hold(value: Expression, hint = "t"): Expression {
    const isHeld = isInvariant(value) || (value.kind === "read" && value.variable.role !== "mutable");
    return isHeld ? value : this.declare(hint, "constant", value);
  }

  /** The same, but a value that nothing can change is left as it is written. */
  fix(value: Expression): Expression {
    const changes = (part: Expression): boolean =>
      part.kind === "load" || (part.kind === "read" && part.variable.role === "mutable");
    return partsOf(value).some(changes) ? this.hold(value) : value;
  }

  /** Reads values from left to right. Where a later one has effects, the earlier ones are computed first. */
  inOrder(reads: readonly (() => Value)[]): Value[] {
    let values: Value[] = [];
    for (const read of reads) {
      const [value, statements] = this.capture(read);
      const hasEffects = statements.some(({ kind }) => kind !== "check" && kind !== "declare");
      if (hasEffects) values = values.map((earlier) => (isExpression(earlier) ? this.fix(earlier) : earlier));
      this.release(statements);
      values.push(value);
    }
    return values;
  }

  /** A value as a number or boolean. */
  scalar(node: ts.Node, value: Value): Expression {
    return isExpression(value)
      ? value
      : this.refuse(node, `\`${node.getText().slice(0, 40)}\` is not a number or a boolean`);
  }

  number(value: Expression): Expression {
    return value.type === "number" ? value : this.build.apply("number", value);
  }

  truth(value: Expression): Expression {
    return value.type === "boolean" ? value : this.build.apply("truthy", value);
  }
}
