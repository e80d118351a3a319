import { recordBuiltIn } from "../built-in.js";
import { invalidArgument, RankwiseRangeError, show } from "../errors.js";
import type { NewOptions, ViewClass } from "../family.js";
import { axesOf } from "../layout.js";
import { isMarker, sliceMarked } from "../selectors/markers.js";
import { range } from "../selectors/range.js";
import { onAxis } from "../selectors/selectors.js";
import type { View } from "../view.js";

/** What a view knows of one of its axes at run time. */
export interface NamedAxis {
  readonly name: string;
  /** The label of each index, from the first. */
  readonly labels?: readonly string[] | undefined;
}

/** A view whose axes have names. */
export interface NamedView<T = unknown> extends View<T> {
  readonly axes: readonly string[];
  readonly namedAxes: readonly NamedAxis[];
  readonly sizes: Readonly<Record<string, number>>;
}

/** A class of named views. A declared array's class extends one. */
export interface NamedClass<Instance = NamedView> {
  /** Takes the storage and layout of `view`. */
  new (view: View, axes: readonly NamedAxis[]): Instance;
}

/** The indices of an axis. Engines remove the cost of so plain an iterator, which they cannot for a generator. */
class AxisIterator implements IterableIterator<number> {
  declare private index: number;
  declare private readonly end: number;

  constructor(start: number, end: number) {
    this.index = start;
    this.end = end;
  }

  next(): IteratorResult<number> {
    const value = this.index;
    const done = value >= this.end;
    if (!done) this.index = value + 1;
    return { value, done };
  }

  [Symbol.iterator](): this {
    return this;
  }
}

/** The number of an axis that a user gave by name. Anything else is passed on, for the caller to check. */
export function axisNumber(view: View, axis: unknown): unknown {
  if (typeof axis !== "string" || !isNamed(view)) return axis;
  const found = view.axes.indexOf(axis);
  if (found >= 0) return found;
  throw new RankwiseRangeError("INVALID_AXIS", `axis ${show(axis)} is not one of ${view.axes.join(", ")}`);
}

/** Whether a view's axes have names. */
export function isNamed(view: View): view is NamedView {
  return Object.hasOwn(view, "namedAxes");
}

/** The same axis, once its labels no longer fit its indices. */
export function unlabelled({ name }: NamedAxis): NamedAxis {
  return { name };
}

function indexOfLabel({ name, labels = [] }: NamedAxis, base: number, label: string): number {
  const found = labels.indexOf(label);
  if (found >= 0) return base + found;
  const known = labels.length > 0 ? `is not one of ${show(labels)}` : "is unknown: the axis has no labels here";
  throw new RankwiseRangeError("INDEX_OUT_OF_BOUNDS", `label ${show(label)} on axis ${name} ${known}`);
}

/** A `View` as the generated classes complete it, with nothing left abstract. */
interface Concrete extends View {
  readonly strides: readonly number[];
  readonly bases: readonly number[];
  get(...index: number[]): unknown;
  set(...indexAndValue: unknown[]): void;
  slice(...selectors: unknown[]): unknown;
  sub(index: number): unknown;
  fillWith(make: (...index: number[]) => unknown): this;
}

/** Adds names to a generated class. The accessors are inherited, so a loop can take named and plain views alike. */
function extendWithNames(Base: new (...layout: ConstructorParameters<ViewClass>) => Concrete): NamedClass {
  class Named extends Base {
    declare readonly axes: readonly string[];
    declare readonly namedAxes: readonly NamedAxis[];
    declare readonly sizes: Readonly<Record<string, number>>;

    constructor(view: View, namedAxes: readonly NamedAxis[]) {
      super(view.storage as never, view.offset, view.shape, view.strides, view.bases, view.order);
      const sizes: Record<string, number> = {};
      this.axes = namedAxes.map(({ name }, axis) => ((sizes[name] = view.shape[axis]!), name));
      this.namedAxes = namedAxes;
      this.sizes = sizes;
    }

    along(name: unknown): AxisIterator {
      if (typeof name !== "string") throw invalidArgument("the name of an axis", name);
      const axis = axisNumber(this, name) as number;
      const base = this.bases[axis]!;
      return new AxisIterator(base, base + this.shape[axis]!);
    }

    select(selection: Record<string, unknown>): unknown {
      if (Object(selection) !== selection) throw invalidArgument("selectors by axis name", selection);
      for (const name of Object.keys(selection)) axisNumber(this, name);
      const axes: NamedAxis[] = [];
      const bases: number[] = [];
      const selectors = this.bases.map((base, n) => {
        const axis = this.namedAxes[n]!;
        const selector = onAxis(this, n, selection[axis.name]);
        if (isMarker(selector)) throw invalidArgument("an index, a label or a range", selector.kind);
        if (typeof selector === "string") return indexOfLabel(axis, base, selector);
        if (typeof selector === "number") return selector;
        axes.push(selector === undefined ? axis : unlabelled(axis));
        bases.push(selector === undefined ? base : 0);
        return selector === undefined ? range() : selector;
      });
      const part = super.slice(...selectors);
      return axes.length === 0 ? part : withNames((part as View).reindex(bases), axes);
    }

    override slice(...selectors: unknown[]): unknown {
      if (selectors.some(isMarker)) return sliceMarked(this, selectors);
      const part = super.slice(...selectors);
      const axes = this.namedAxes.filter((_, axis) => typeof selectors[axis] !== "number");
      return axes.length === 0 ? part : withNames(part as View, axes.map(unlabelled));
    }

    override sub(index: number): unknown {
      const part = super.sub(index);
      return this.rank === 1 ? part : withNames(part as View, this.namedAxes.slice(1));
    }

    override transpose(...axes: unknown[]): View {
      const order = axes.length > 0 ? axes.map((axis) => axisNumber(this, axis)) : axesOf(this.rank).reverse();
      return withNames(
        super.transpose(...order),
        order.map((axis) => this.namedAxes[axis as number]!),
      );
    }

    override flip(axis: unknown): View {
      const flipped = axisNumber(this, axis) as number;
      return withNames(
        super.flip(flipped),
        this.namedAxes.map((it, n) => (n === flipped ? unlabelled(it) : it)),
      );
    }

    override reindex(bases: unknown): View {
      return withNames(super.reindex(bases), this.namedAxes.map(unlabelled));
    }

    override clone(options?: NewOptions): View {
      const copy = super.clone(options);
      // In its own order, the copy of a declared array is one too.
      if (options?.order === undefined) return new (this.constructor as NamedClass)(copy, this.namedAxes);
      return withNames(copy, this.namedAxes);
    }

    override title(): string {
      return `${this.typeName()}(${this.axes.join(", ")})`;
    }

    override axisName(axis: number): string {
      return this.axes[axis]!;
    }

    typeName(): string {
      return `Named${super.title()}`;
    }
  }
  // As for every field of a view, so that setting one does not reach the Proxy.
  for (const field of ["axes", "namedAxes", "sizes"]) Object.defineProperty(Named.prototype, field, { writable: true });
  recordBuiltIn(Named.prototype);
  return Named;
}

const namedClasses = new WeakMap<object, NamedClass>();

/** The class of the named views of a rank and dtype. */
export function namedClass<Instance extends View>(Base: new (...layout: never[]) => Instance): NamedClass<Instance> {
  let Named = namedClasses.get(Base);
  if (!Named) namedClasses.set(Base, (Named = extendWithNames(Base as never)));
  return Named as unknown as NamedClass<Instance>;
}

/** The same view, with names. */
export function withNames(view: View, axes: readonly NamedAxis[]): View {
  return new (namedClass(view.family[view.dtype]!))(view, axes);
}
