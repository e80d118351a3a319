import { Array2D } from "rankwise";

/** The board of a sliding-tile game. */
export class Board {
  readonly tiles = Array2D.generate([4, 4], (y, x) => (y * y + x) % 3, { dtype: "uint8" });

  /** The number of ways to merge a tile with its neighbour. */
  merges(): number {
    let count = 0;
    for (let y = 0; y < 4; y++) {
      for (let x = 0; x < 4; x++) {
        const tile = this.tiles.get(y, x);
        if (tile === 0) continue;
        if (x < 3 && this.tiles.get(y, x + 1) === tile) count++;
        if (y < 3 && this.tiles.get(y + 1, x) === tile) count++;
      }
    }
    return count;
  }
}
