export const [HEIGHT, WIDTH] = [280, 400];

export interface Frame {
  readonly pixels: Uint8ClampedArray<ArrayBuffer>;
  readonly steps: number;
  readonly ms: number;
  readonly backend: string;
}
