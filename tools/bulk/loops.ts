// The inner loops of fill, assign, clone, equals and compare. `Loops` in src/runtime/bulk.ts says what they take.
// They are compiled for one kind of storage, and serve all, since they only move elements.

type Storage = Float64Array;

// prettier-ignore
export function fill(
  to: Storage, toAt: number, toDown: number, toStep: number, value: number, rows: number, columns: number,
): void {
  // Rows of three, as of RGB or xyz, are too short for a loop of their own.
  if (columns === 3) for (let i = 0; i < rows; i++) for (let j = 0; j < 3; j++) to[toAt + i * toDown + j * toStep] = value;
  else for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) to[toAt + i * toDown + j * toStep] = value;
}

// prettier-ignore
export function copy(
  to: Storage, toAt: number, toDown: number, toStep: number,
  from: Storage, fromAt: number, fromDown: number, fromStep: number,
  rows: number, columns: number,
): void {
  if (columns === 3) {
    for (let i = 0; i < rows; i++)
      for (let j = 0; j < 3; j++) to[toAt + i * toDown + j * toStep] = from[fromAt + i * fromDown + j * fromStep]!;
  } else {
    for (let i = 0; i < rows; i++)
      for (let j = 0; j < columns; j++) to[toAt + i * toDown + j * toStep] = from[fromAt + i * fromDown + j * fromStep]!;
  }
}

// prettier-ignore
export function match(a: Storage, aAt: number, aStep: number, b: Storage, bAt: number, bStep: number, count: number): number {
  for (let n = 0; n < count; n++) if (a[aAt + n * aStep] !== b[bAt + n * bStep]) return n;
  return count;
}
