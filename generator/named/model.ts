import type { DeclaredAxis } from "../../src/runtime/named/factories.js";
import { dtypeModel, type DtypeModel } from "../classes/dtype-model.js";
import { axesOf } from "../classes/expressions.js";
import { docComment, memberKey, stringLiteral } from "../output/text.js";
import { foldedAccessors, type FoldedAccessors } from "./accessors.js";
import type { NamedArray } from "./declarations.js";

/** The pieces of the named types of a rank. Each string is a list with an item for each axis. */
interface NamedRank {
  readonly rank: number;
  readonly lower: number;
  readonly isVector: boolean;
  readonly names: string;
  readonly numbers: string;
  readonly extents: string;
  readonly indexParameters: string;
  readonly indexTypes: string;
  readonly checkedIndex: string;
  /** The names without the first. */
  readonly tail: string;
  readonly reversed: string;
  readonly permuted: string;
}

/** What `named-views.hbs` reads. */
export interface NamedViewsModel {
  readonly ranks: readonly NamedRank[];
}

export function namedViewsModel(ranks: readonly number[]): NamedViewsModel {
  return {
    ranks: ranks.map((rank) => {
      const axes = axesOf(rank);
      const list = (item: (axis: number, index: string) => string, over = axes): string =>
        over.map(({ axis, index }) => item(axis, index)).join(", ");
      const nameOf = (axis: number): string => `Names[${axis}]`;
      return {
        rank,
        lower: rank - 1,
        isVector: rank === 1,
        names: `[${list(() => "string")}]`,
        numbers: `[${list(() => "number")}]`,
        extents: list((axis) => `ExtentOf<Facts, ${nameOf(axis)}>`),
        indexParameters: list((axis, index) => `${index}: Index<${nameOf(axis)}>`),
        indexTypes: list((_, index) => `${index.toUpperCase()} extends number`),
        checkedIndex: list((axis, index) => `${index}: IndexOn<${index.toUpperCase()}, ${nameOf(axis)}, Facts>`),
        tail: list(nameOf, axes.slice(1)),
        reversed: list(nameOf, axes.toReversed()),
        permuted: list((axis) => `NameOf<Axes[${axis}], Names>`),
      };
    }),
  };
}

interface AxisModel {
  readonly name: string;
  /** What the types know of the axis. */
  readonly facts: string;
  /** What the runtime is told of it. */
  readonly declaration: string;
  readonly labels: readonly { readonly key: string; readonly index: number }[] | false;
}

function axisModel({ name, base, extent, labels }: DeclaredAxis): AxisModel {
  const quoted = labels?.map(stringLiteral);
  const isFixed = extent !== undefined;
  const present = (parts: (string | false | undefined)[]): string[] => parts.filter((part) => typeof part === "string");
  return {
    name,
    facts: present([
      `first: ${base}`,
      isFixed && `last: ${base + extent - 1}; extent: ${extent}`,
      quoted && `label: ${quoted.join(" | ")}`,
    ]).join("; "),
    declaration: present([
      `name: "${name}", base: ${base}`,
      isFixed && `extent: ${extent}`,
      quoted && `labels: [${quoted.join(", ")}]`,
    ]).join(", "),
    labels: labels?.map((label, n) => ({ key: memberKey(label), index: base + n })) ?? false,
  };
}

function summaryOf({ dtype, axes }: NamedArray): string {
  const describe = ({ name, base, extent }: DeclaredAxis): string =>
    extent !== undefined ? `${name} (${base} to ${base + extent - 1})` : base === 0 ? name : `${name} (from ${base})`;
  return `An array of ${dtype} with the axes ${axes.map(describe).join(", ")}.`;
}

/** The pieces of a named array's type. A typed array is generic in its buffer, and a generic one in its element. */
interface TypeModel {
  /** The name of that type parameter. */
  readonly variable: string;
  readonly other: string;
  readonly parameter: string;
  readonly viewParameters: string;
  readonly names: string;
  readonly element: string;
  readonly storage: string;
  readonly anyStorage: string;
  readonly ofKind: string;
  readonly order: string;
}

/** The pieces of the signatures that make a named array. */
interface FactoryModel {
  readonly parameter: string;
  readonly wrapParameter: string;
  /** The parameter for the open extents, if there are any, to stand before others. */
  readonly sizes: string;
  /** The same, to stand last. */
  readonly lastSizes: string;
  readonly options: string;
  readonly index: string;
  readonly result: string;
}

/** What `named-array.hbs` reads. */
export interface NamedArrayModel {
  readonly name: string;
  readonly rank: number;
  readonly dtype: DtypeModel;
  readonly isTyped: boolean;
  readonly order: string;
  readonly doc: string;
  readonly axes: readonly AxisModel[];
  readonly code: FoldedAccessors;
  /** The signature of `get` and `set`. `value` names the last parameter, unlike any axis. */
  readonly accessor: { readonly types: string; readonly index: string; readonly value: string };
  readonly type: TypeModel;
  readonly factory: FactoryModel;
}

export function namedArrayModel(array: NamedArray): NamedArrayModel {
  const { name, axes, order } = array;
  const dtype = dtypeModel(array.dtype);
  const isTyped = array.dtype !== "generic";
  const fresh = (letter: string): string => (letter === name ? `${letter}2` : letter);
  const variable = fresh(isTyped ? "B" : "T");
  const [buffer, given] = [`${variable} extends ArrayBufferLike = ArrayBuffer`, fresh("Given")];
  const open = axes.filter(({ extent }) => extent === undefined);
  const sizes = `sizes: { ${open.map((axis) => `readonly ${axis.name}: number`).join("; ")} }`;
  const orderText =
    typeof order === "string"
      ? `"${order}"`
      : `{ ordering: [${order.ordering.join(", ")}], ascending: [${order.ascending.join(", ")}] }`;
  return {
    name,
    rank: axes.length,
    dtype,
    isTyped,
    order: orderText,
    doc: docComment([array.description, summaryOf(array)].filter(Boolean).join("\n\n")),
    axes: axes.map(axisModel),
    code: foldedAccessors(array),
    accessor: {
      types: axes.map((_, axis) => `${fresh(`I${axis}`)} extends number`).join(", "),
      index: axes
        .map((it, axis) => `${it.name}: runtime.$IndexOn<${fresh(`I${axis}`)}, "${it.name}", ${name}.Axes>`)
        .join(", "),
      value: ["value", "element", ...axes.map((_, axis) => `value${axis}`)].find((word) =>
        axes.every((it) => it.name !== word),
      )!,
    },
    type: {
      variable,
      other: fresh("Other"),
      parameter: isTyped ? `${variable} extends ArrayBufferLike = ArrayBufferLike` : `${variable} = unknown`,
      viewParameters: isTyped ? "" : `<${variable} = unknown>`,
      names: `[${axes.map((axis) => `"${axis.name}"`).join(", ")}]`,
      element: isTyped ? dtype.element : variable,
      storage: isTyped ? `runtime.$StorageOf<"${dtype.name}", ${variable}>` : `${variable}[]`,
      anyStorage: isTyped ? `runtime.$StorageOf<"${dtype.name}">` : `${variable}[]`,
      ofKind: isTyped ? 'runtime.$BufferOf<this["S"]>' : 'this["T"]',
      order: orderText.replace(/(\w+): /g, "readonly $1: readonly "),
    },
    factory: {
      parameter: isTyped ? `${buffer}, const ${given} = never` : variable,
      wrapParameter: isTyped ? buffer : variable,
      sizes: open.length > 0 ? `${sizes}, ` : "",
      lastSizes: open.length > 0 ? `, ${sizes}` : "",
      options: isTyped
        ? `...options: runtime.$Passed<${given}, [options?: runtime.$AllocatorOption<${variable}>]>`
        : "",
      index: axes.map((axis) => `${axis.name}: runtime.$Index<"${axis.name}">`).join(", "),
      result: isTyped ? `NoInfer<${name}<runtime.$BufferAsked<${given}, ${variable}>>>` : `${name}<${variable}>`,
    },
  };
}
