// Reflects a square matrix from both sides, into the forms that iterations start from: tridiagonal, bidiagonal and Hessenberg's.
// As in LAPACK, what a panel of reflections does to the rest of the matrix waits, and is then taken off as one product.

import type { Workspace } from "../dynamic/engine/workspace.js";
import { axesOf } from "../runtime/layout.js";
import { addRows, dotRows } from "./generated/kernels.js";
import { blockOf, PANEL, placeIn, subtractProduct, transposed, zerosIn, type Matrix } from "./matrix.js";
import { Reflector, type Reflections } from "./reflections.js";

/** Up to so many rows that are left, a matrix stays in the cache, and each reflection is applied at once. */
const UNBLOCKED = 256;

/** The matrix that is meant is `a`, less the outer product of each row of `lefts` with that of `rights`. */
class Reducer {
  private readonly workspace: Workspace;
  private readonly a: Matrix;
  private readonly reflector: Reflector;
  private readonly lefts: Matrix;
  private readonly rights: Matrix;
  /** Room for a lane, and for a number for each product. */
  private readonly lane: number;
  private readonly shares: number;
  private count = 0;
  private isBlocked: boolean;

  constructor(workspace: Workspace, a: Matrix) {
    this.workspace = workspace;
    this.a = a;
    this.isBlocked = a.rows > UNBLOCKED;
    this.reflector = new Reflector(workspace, a.rows);
    const most = this.isBlocked ? 2 * PANEL : 0;
    this.lefts = zerosIn(workspace, most, a.rows);
    this.rights = zerosIn(workspace, most, a.rows);
    this.lane = workspace.take(a.rows);
    this.shares = workspace.take(most);
  }

  /** Brings column `k` up to date from row `top` on, and clears it below row `first`. It gives the reflection's `tau`. */
  clearColumn(k: number, top: number, first: number): number {
    this.settle(this.a, k, top, this.lefts, this.rights);
    return this.reflector.clear(blockOf(this.a, first - k, 0), k);
  }

  /** Brings row `k` up to date from column `top` on, and clears it after column `k + 1`. */
  clearRow(k: number, top: number): number {
    this.settle(transposed(this.a), k, top, this.rights, this.lefts);
    return this.reflector.clear(transposed(blockOf(this.a, 0, 1)), k);
  }

  // These apply the latest reflection to the block from an element on.

  fromLeft(i: number, j: number): void {
    const { workspace, reflector, lefts, rights } = this;
    if (!this.isBlocked) return reflector.fromLeft(blockOf(this.a, i, j));
    const { at, down, rows, columns } = blockOf(this.a, i, j);
    workspace.call(addRows, placeIn(rights, this.count, j), at, down, reflector.v, rows, columns, reflector.tau);
    this.complete(lefts, i, rights, j);
  }

  fromRight(i: number, j: number): void {
    const { reflector, lefts, rights } = this;
    if (!this.isBlocked) return reflector.fromRight(blockOf(this.a, i, j));
    this.dots(placeIn(lefts, this.count, i), blockOf(this.a, i, j));
    this.complete(rights, j, lefts, i);
  }

  /** The block is symmetric. */
  fromBothSides(k: number): void {
    const { reflector, lefts, rights, count } = this;
    if (!this.isBlocked) return reflector.fromBothSides(blockOf(this.a, k, k));
    this.fromLeft(k, k);
    const [{ floats }, { v, tau }, w, size] = [this.workspace, reflector, placeIn(rights, count, k), this.a.rows - k];
    let along = 0;
    for (let n = 0; n < size; n++) along += floats[w + n]! * floats[v + n]!;
    for (let n = 0; n < size; n++) floats[w + n]! -= 0.5 * tau * along * floats[v + n]!;
    floats.copyWithin(placeIn(lefts, count + 1, k), w, w + size);
    floats.copyWithin(placeIn(rights, this.count++, k), v, v + size);
  }

  /** Ends a step, after which only the block from an element on is left. */
  leave(i: number, j: number): void {
    const { workspace, a, lefts, rights, count } = this;
    if (!this.isBlocked || count < 2 * PANEL) return;
    subtractProduct(workspace, blockOf(a, i, j), transposed(blockOf(lefts, 0, i)), blockOf(rights, 0, j));
    for (const { at, down } of [lefts, rights]) workspace.floats.fill(0, at, at + count * down);
    [this.count, this.isBlocked] = [0, a.rows - j > UNBLOCKED];
  }

  /** Takes what waits off column `k` of `a`, whose columns run along the rows of `along`. */
  private settle(a: Matrix, k: number, top: number, along: Matrix, across: Matrix): void {
    const [{ workspace, lane, shares, count }, { floats }, length] = [this, this.workspace, a.rows - top];
    if (count === 0) return;
    for (let n = 0; n < count; n++) floats[shares + n] = floats[placeIn(across, n, k)]!;
    floats.fill(0, lane, lane + length);
    workspace.call(addRows, lane, placeIn(along, 0, top), along.down, shares, count, length, 1);
    for (let n = 0, p = placeIn(a, top, k); n < length; n++, p += a.down) floats[p]! -= floats[lane + n]!;
  }

  /** Stores `tau` times the product of each row with the reflection's vector. */
  private dots(to: number, { at, down, rows, columns }: Matrix): void {
    const { v, tau } = this.reflector;
    this.workspace.call(dotRows, to, this.lane, at, down, v, rows, columns, tau);
  }

  /** The next row of `images` has the vector's product with `a`. This takes that with what waits off it, and adds the pair. */
  private complete(vectors: Matrix, start: number, images: Matrix, first: number): void {
    const [{ workspace, shares, count }, { v }, size] = [this, this.reflector, this.a.rows];
    this.dots(shares, blockOf(vectors, 0, start, count));
    workspace.call(
      addRows,
      placeIn(images, count, first),
      placeIn(images, 0, first),
      images.down,
      shares,
      count,
      size - first,
      -1,
    );
    workspace.floats.copyWithin(placeIn(vectors, this.count++, start), v, v + size - start);
  }
}

/** Takes a step for each row but the last, and gives what they give. */
function condensed<Result>(workspace: Workspace, a: Matrix, step: (reducer: Reducer, k: number) => Result): Result[] {
  const { top } = workspace;
  const reducer = new Reducer(workspace, a);
  const results = axesOf(a.rows - 1).map((k) => step(reducer, k));
  workspace.top = top;
  return results;
}

/** Leaves the diagonal of a symmetric matrix, and the band above it. The reflections go from the second row on. */
export function tridiagonal(workspace: Workspace, a: Matrix): Reflections {
  const taus = condensed(workspace, a, (it, k) => {
    const tau = it.clearRow(k, k);
    it.fromBothSides(k + 1);
    it.leave(k + 1, k + 1);
    return tau;
  });
  return { vectors: transposed(blockOf(a, 0, 1)), taus };
}

/** Leaves the diagonal and the band above it. The reflections from the right go from the second column on. */
export function bidiagonal(workspace: Workspace, a: Matrix): [left: Reflections, right: Reflections] {
  const taus = condensed(workspace, a, (it, k) => {
    const left = it.clearColumn(k, k, k);
    it.fromLeft(k, k + 1);
    const right = it.clearRow(k, k + 1);
    it.fromRight(k + 1, k + 1);
    it.leave(k + 1, k + 1);
    return [left, right] as const;
  });
  return [
    { vectors: a, taus: taus.map(([it]) => it) },
    { vectors: transposed(blockOf(a, 0, 1)), taus: taus.map(([, it]) => it) },
  ];
}

/** Leaves the upper triangle and the band below it. The reflections go from the second row on. */
export function hessenberg(workspace: Workspace, a: Matrix): Reflections {
  const taus = condensed(workspace, a, (it, k) => {
    const tau = it.clearColumn(k, 0, k + 1);
    it.fromLeft(k + 1, k + 1);
    it.fromRight(0, k + 1);
    it.leave(0, k + 1);
    return tau;
  });
  return { vectors: blockOf(a, 1, 0), taus };
}
