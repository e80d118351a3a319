import { Array2D, type Allocator } from "rankwise";

/** Damped waves on a pond, with clamped borders. */
export class Simulation {
  height: Array2D<number, Float32Array>;
  private previous: Array2D<number, Float32Array>;
  time = 0;

  constructor(
    readonly size: number,
    readonly damping = 0.995,
    allocator?: Allocator,
  ) {
    this.height = Array2D.zeros([size, size], { dtype: "float32", allocator });
    this.previous = Array2D.zeros([size, size], { dtype: "float32", allocator });
  }

  private at(y: number, x: number): number {
    return this.height.get(Math.min(Math.max(y, 0), this.size - 1), Math.min(Math.max(x, 0), this.size - 1));
  }

  step(): void {
    for (let y = 0; y < this.size; y++) {
      for (let x = 0; x < this.size; x++) {
        const around = this.at(y - 1, x) + this.at(y + 1, x) + this.at(y, x - 1) + this.at(y, x + 1);
        this.previous.set(y, x, (around / 2 - this.previous.get(y, x)) * this.damping);
      }
    }
    [this.height, this.previous] = [this.previous, this.height];
    this.time++;
  }
}
