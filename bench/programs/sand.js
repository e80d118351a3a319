// The world of a falling-sand game.
import { Array2D } from "rankwise";
import { chance, setSeed } from "./lib/random.js";

export const Cell = Object.freeze({ Empty: 0, Wall: 1, Sand: 2, Water: 3, Oil: 4, Smoke: 5 });

/** By kind of cell. A cell moves only into the place of a lighter one. */
const DENSITY = [0, 9, 4, 3, 2, 1];

export class World {
  frame = 0;

  /**
   * @param {import("rankwise").ReadonlyView2D<number, Uint8Array>} level
   * @param {{ seed?: number, fading?: number }} [options] `fading` is the chance that smoke clears in a frame.
   */
  constructor(level, { seed = 1, fading = 0.02 } = {}) {
    setSeed(seed);
    this.fading = fading;
    this.cells = level.clone();
    this.moved = Array2D.zeros(level.shape, { dtype: "bool" });
  }

  get height() {
    return this.cells.shape[0];
  }

  get width() {
    return this.cells.shape[1];
  }

  /**
   * Swaps a cell with its neighbour, if that is lighter.
   * @param {number} y
   * @param {number} x
   * @param {number} dy
   * @param {number} dx
   * @returns {boolean} Whether it moved
   */
  #tryMove(y, x, dy, dx) {
    if (!this.cells.contains(y + dy, x + dx)) return false;
    const mover = this.cells.get(y, x);
    const other = this.cells.get(y + dy, x + dx);
    if (DENSITY[other] >= DENSITY[mover]) return false;
    this.cells.set(y + dy, x + dx, mover);
    this.cells.set(y, x, other);
    this.moved.set(y + dy, x + dx, true);
    return true;
  }

  /**
   * Moves a cell straight up or down, or else diagonally, or else sideways if it flows.
   * @param {number} y
   * @param {number} x
   * @param {number} dy
   * @param {boolean} flows
   */
  #drift(y, x, dy, flows) {
    if (this.#tryMove(y, x, dy, 0)) return true;
    const side = chance(0.5) ? 1 : -1;
    return this.#tryMove(y, x, dy, side) || (flows && this.#tryMove(y, x, 0, side));
  }

  /** Advances one frame, and returns the number of cells that moved. */
  update() {
    this.moved.fill(false);
    const leftToRight = this.frame++ % 2 === 0;
    let active = 0;
    for (let y = this.height - 1; y >= 0; y--) {
      for (let n = 0; n < this.width; n++) {
        const x = leftToRight ? n : this.width - 1 - n;
        if (this.moved.get(y, x)) continue;
        switch (this.cells.get(y, x)) {
          case Cell.Sand:
            if (this.#drift(y, x, 1, false)) active++;
            break;
          case Cell.Water:
          case Cell.Oil:
            if (this.#drift(y, x, 1, true)) active++;
            break;
          case Cell.Smoke:
            if (chance(this.fading)) this.cells.set(y, x, Cell.Empty);
            else if (this.#drift(y, x, -1, true)) active++;
            break;
        }
      }
    }
    return active;
  }
}
