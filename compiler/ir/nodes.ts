// The IR: structured statements over typed variables. Nodes never change; a pass builds new ones.

import type { NumberDtype } from "../../src/runtime/dtype.js";
import type { Operator, Type } from "./operators.js";

/** The values of a number that is known to be an integer. A bound may be infinite. */
export interface Interval {
  readonly low: number;
  readonly high: number;
  readonly minusZero: boolean;
}

/** How a vector's lanes are held: as unsigned or signed integers, floats or masks, of so many bits. */
export type Format = "u8" | "i8" | "u16" | "i16" | "i32" | "f32" | "f64" | "m8" | "m16" | "m32" | "m64";

interface Typed {
  readonly type: Type;
  /** A vector has a value in each of 4, 8, 16 or 32 lanes. */
  readonly lanes?: number;
}

/** A variable is its own identity. Names are for people, and need not be distinct. */
export interface Variable extends Typed {
  readonly kind: "variable";
  readonly name: string;
  readonly isMutable: boolean;
  /** What it is to an array. A `unit` is the stride of the last axis, which is most often 1. */
  readonly role?: "extent" | "base" | "offset" | "stride" | "unit";
  /** Of a vector, once `chooseFormats` has run. */
  readonly format?: Format;
}

export interface Constant extends Typed {
  readonly kind: "constant";
  readonly value: number | boolean | string | undefined | null;
}

export interface Operation extends Typed {
  readonly kind: "operation";
  readonly operator: Operator;
  readonly operands: readonly Expression[];
}

/** Elements of a buffer, and with a vector as the position, one for each lane. One whose dtype is not known holds numbers of any dtype. */
export interface Place {
  readonly buffer: Expression;
  readonly position: Expression;
  readonly dtype: NumberDtype | undefined;
  /** In a vector access, the distance between the lanes' elements. */
  readonly step?: Expression;
  readonly lanes?: number;
}

export interface Load extends Typed, Place {
  readonly kind: "load";
}

/** A scalar in every lane, or with `step`, one that grows by that much from lane to lane. */
export interface Ramp extends Typed {
  readonly kind: "ramp";
  readonly start: Expression;
  readonly step: number;
}

/** The lanes of a vector, joined by an operator from the first to the last. */
export interface Fold extends Typed {
  readonly kind: "fold";
  readonly operator: Operator;
  readonly vector: Expression;
}

/** A buffer whose positions count from `bytes` further on. */
export interface Advance extends Typed {
  readonly kind: "advance";
  readonly buffer: Expression;
  readonly bytes: Expression;
  /** In native code, `bytes` counts in units of this many, and nothing wraps. */
  readonly scale?: number;
}

/**
 * A captured array's buffer, of which only the rows from `low` to `high` may be touched, and only until its next window
 * in that slot. Slots from 1 on hold one row, and are only read. `rows` is the size of its blocks.
 */
export interface Window extends Typed {
  readonly kind: "window";
  readonly buffer: Expression;
  readonly rows: Expression;
  readonly low: Expression;
  readonly high: Expression;
  readonly slot: number;
  readonly isWritten: boolean;
}

/** What only JavaScript can do. The comments give the meaning of `names` and the operands. */
export type HostAction =
  | "outer" // A variable of the surrounding code, or `this`, and members of it if it is a namespace or a global.
  | "setOuter" // Assigns it the operand.
  | "callOuter" // Calls it with the operands.
  | "runtime" // Calls a function of rankwise/runtime.
  | "member" // object.name
  | "setMember" // object.name = value
  | "element" // object[key]
  | "setElement" // object[key] = value
  | "call" // callee(...rest)
  | "method" // object.name(...rest)
  | "construct" // new callee(...rest)
  | "array" // [...operands]
  | "object" // { name: operand }
  | "template" // The names, with the operands between them.
  | "proved" // The operand, with the type that a guard has proved. With a name, that column of it.
  | "all" // Whether all operands are true. It stops at the first that is not.
  | "operator" // The operator of that name, on values whose conversion may run code.
  | "typeof"
  | "in" // key in object, or with a name, #name in object
  | "instanceof"
  | "looseEquals"
  | "overlaps"; // Whether two buffers may share memory.

/**
 * `none` may be moved or dropped. `reads` keeps its place, since it may throw or see a change.
 * `writes` changes objects or lists, but nothing that the region captured. `opaque` may do anything.
 */
export type Effect = "none" | "reads" | "writes" | "opaque";

export interface Host extends Typed {
  readonly kind: "host";
  readonly action: HostAction;
  readonly names: readonly string[];
  readonly operands: readonly Expression[];
  readonly effect: Effect;
  /** The places of the operands of a method that are spread. */
  readonly spreads?: readonly number[];
  /** What its source says it gives, where that may be wrong. */
  readonly expected?: "number" | "list" | "object";
  /** Set where no code of the user's can run behind it. It also says if its value is a primitive, or a new typed array. */
  readonly proof?: "inert" | "primitive" | "typed";
  /** The bounds that a guard or the library promises for it. */
  readonly interval?: Interval;
}

export type Expression = Variable | Constant | Operation | Load | Ramp | Fold | Advance | Window | Host;

/** The target of a `break`. A label is its own identity. */
export interface Label {
  readonly name: string;
  /** Whether only a check that has failed breaks to it. */
  readonly isFault?: boolean;
}

/** A place in the file that is being compiled. Lines count from 1, and columns from 0. */
export interface Site {
  readonly line: number;
  readonly column: number;
}

interface Located {
  readonly site?: Site | undefined;
}

/** Without a value, a variable is always assigned before it is read. */
export interface Let extends Located {
  readonly kind: "let";
  readonly variable: Variable;
  readonly value: Expression | undefined;
}

export interface Assign extends Located {
  readonly kind: "assign";
  readonly variable: Variable;
  readonly value: Expression;
}

export interface Store extends Located, Place {
  readonly kind: "store";
  readonly value: Expression;
}

export interface Perform extends Located {
  readonly kind: "perform";
  readonly value: Expression;
}

/**
 * If the test fails, `fault` is evaluated, and throws the source's error. Without a fault, the
 * check is a guard: this version of the region gives up, and must leave no trace.
 */
export interface Check extends Located {
  readonly kind: "check";
  readonly test: Expression;
  readonly fault: Expression | undefined;
}

export interface If extends Located {
  readonly kind: "if";
  readonly test: Expression;
  readonly then: Block;
  readonly otherwise: Block;
  /** Whether `otherwise` is a slow path, on which a version that can give up may do so. */
  readonly isLikely?: boolean;
  /** Whether `otherwise` is the copy of the whole body for unusual strides. */
  readonly isLayout?: boolean;
}

/** A counted loop. It runs from `start` while the counter has not reached `end`, or with `isInclusive`, passed it. */
export interface For extends Located {
  readonly kind: "for";
  readonly counter: Variable;
  readonly start: Expression;
  readonly end: Expression;
  readonly step: number;
  readonly isInclusive: boolean;
  readonly body: Block;
  /** A `border` copy runs the few iterations that another copy of the loop leaves. */
  readonly copy?: "border" | "vector";
  /** Whether a vector copy runs only where a test shows its iterations to be independent. */
  readonly isTested?: boolean;
  /** Why it has no vector copy. */
  readonly scalarSince?: string;
  /** Whether it serves odd layouts or the last few iterations, and so gets no more than a vector copy, if innermost. */
  readonly isRare?: boolean;
  /** Whether its first iteration may do the work of all, with an inner index that runs past its axis. */
  readonly isCollapsed?: boolean;
  /** Whether it has changed places with another loop. */
  readonly isMoved?: boolean;
  /** Whether it only counts the blocks or the parts of another loop. */
  readonly isAdded?: boolean;
  /** Whether its iterations may run in any order, on any thread. It then counts up from 0. See `taskOf`. */
  readonly isParallel?: boolean;
  /** Whether it runs the iterations that a jammed copy leaves. */
  readonly isRest?: boolean;
  /** How many iterations of the source each of its own runs side by side. */
  readonly jammed?: number;
  /** What passes have done to it, for `explain`. */
  readonly notes?: readonly string[];
}

/** Repeats until something breaks out of it. */
export interface Loop extends Located {
  readonly kind: "loop";
  readonly body: Block;
  /** Whether it only alternates between the copies of a partitioned loop. */
  readonly isPartition?: boolean;
}

export interface Labelled extends Located {
  readonly kind: "labelled";
  readonly label: Label;
  readonly body: Block;
  /** Whether it is a function of its own. Nothing then breaks out of it. */
  readonly isOutlined?: boolean;
}

/** Goes to the end of a labelled block. */
export interface Break extends Located {
  readonly kind: "break";
  readonly label: Label;
}

/** Leaves the region for the code around it. The value is evaluated after the results are written back. */
export interface Exit extends Located {
  readonly kind: "exit";
  readonly how: "return" | "throw" | "break" | "continue";
  readonly label: string | undefined;
  readonly value: Expression | undefined;
}

export type Statement = Let | Assign | Store | Perform | Check | If | For | Loop | Labelled | Break | Exit;
export type Block = readonly Statement[];

export interface Blocks {
  /** The most iterations in a block, which the runtime gives. It is `SMALL` if the array is there as a whole. */
  readonly rows: Variable;
  /** The rows by which one iteration advances, and how many more it touches. */
  readonly stride: number;
  readonly halo: number;
  /** How often the body goes over the array. */
  readonly passes: number;
  /** How many slots its borders need for single rows. */
  readonly haloSlots: number;
  /** Arrays that change places have one number. */
  readonly group: number | undefined;
}

/** An array or a list that a region captures. */
export interface Memory {
  readonly kind: "view" | "typed" | "plain" | "string" | "column";
  /** Of a column, the property or the item that it holds of each row. */
  readonly key?: string;
  readonly object: Variable;
  readonly buffer: Variable;
  /** What its type says. The elements of a `bool` array are `uint8`, and those of a plain list `float64`. */
  readonly dtype: NumberDtype | undefined;
  /** Where the dtype is open, those that callers are seen to pass. */
  readonly likely?: readonly NumberDtype[];
  /** Of a list, on entry. */
  readonly length?: Variable;
  /** Of a view's first axis. */
  readonly stride?: Variable;
  /** Set if the body touches it only through windows. */
  readonly blocks?: Blocks;
}

/** Machine code works on copies or keeps a backup, so it may give up anywhere. The runtime gives it these variables. */
export interface MachineTarget {
  readonly name: "webassembly" | "native";
  /** The bits of a vector register. For 512, native/c/wide.h has only a few operators. */
  readonly vectorBits: 128 | 256 | 512;
  /** True if no written array overlaps another, or itself. */
  readonly noalias: Variable;
  /** True if no other thread can see the arrays. */
  readonly unshared: Variable;
  /** The most parts that a parallel loop should have, and the least nanoseconds of one. */
  readonly parts: Variable;
  readonly work: Variable;
}

export type Target = { readonly name: "javascript" } | MachineTarget;

export interface Region {
  /** Captures what the body needs, and guards it. It always runs in JavaScript, and changes nothing. */
  readonly entry: Block;
  readonly body: Block;
  /** Host assignments that give the mutable variables of the entry back, on every way out of the body. */
  readonly results: readonly Expression[];
  readonly memories: readonly Memory[];
  readonly target: Target;
  /** Whether its function gives up the same bits for speed. */
  readonly isFastMath?: boolean;
}

/** Thrown where code, or one version of it, cannot be compiled. */
export class Refusal extends Error {
  readonly site: Site | undefined;
  /** What the author could change. */
  readonly advice: string | undefined;

  constructor(reason: string, site: Site | undefined, advice?: string) {
    super(reason);
    [this.site, this.advice] = [site, advice];
  }
}
