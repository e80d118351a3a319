import type { ReadonlyView2D, View2D } from "rankwise";

type Field = View2D<number, Float32Array>;
export interface State {
  readonly u: Field;
  readonly v: Field;
}
export interface Params {
  feed: number;
  kill: number;
  du?: number;
  dv?: number;
}

function laplacian(a: ReadonlyView2D<number, Float32Array>, y: number, x: number): number {
  const [h, w] = a.shape;
  return (
    a.get((y + h - 1) % h, x) +
    a.get((y + 1) % h, x) +
    a.get(y, (x + w - 1) % w) +
    a.get(y, (x + 1) % w) -
    4 * a.get(y, x)
  );
}

export function step(next: State, now: State, { feed, kill, du = 0.16, dv = 0.08 }: Params): void {
  const [h, w] = now.u.shape;
  for (let y = 0; y < h; y++) {
    for (let x = 0; x < w; x++) {
      const u = now.u.get(y, x),
        v = now.v.get(y, x),
        uvv = u * v * v;
      next.u.set(y, x, u + du * laplacian(now.u, y, x) - uvv + feed * (1 - u));
      next.v.set(y, x, v + dv * laplacian(now.v, y, x) + uvv - (feed + kill) * v);
    }
  }
}
