// The twins of loops.ts, on flat arrays of n × n.

export function smooth(out, a, n) {
  for (let y = 1; y < n - 1; y++)
    for (let at = y * n + 1, end = at + n - 2; at < end; at++)
      out[at] = (a[at - n] + a[at + n] + a[at - 1] + a[at + 1]) / 4;
}

export function diffuse(out, a, n) {
  for (let step = 0; step < 3; step++) {
    for (let y = 0; y < n; y++) {
      const [above, row, below] = [((y + n - 1) % n) * n, y * n, ((y + 1) % n) * n];
      for (let x = 0; x < n; x++) {
        const column = a[above + x] + a[below + x];
        out[row + x] = (column + a[row + (x > 0 ? x : n) - 1] + a[row + (x < n - 1 ? x + 1 : 0)]) / 4;
      }
    }
    [out, a] = [a, out];
  }
}

export function dilate(out, a, n) {
  for (let y = 0; y < n; y++) {
    const [above, row, below] = [Math.max(y - 1, 0) * n, y * n, Math.min(y + 1, n - 1) * n];
    for (let x = 0; x < n; x++) out[row + x] = Math.max(a[above + x], a[row + x], a[below + x]);
  }
}

export function box(out, a, n, side) {
  for (let y = 0; y <= n - side; y++) {
    for (let x = 0; x <= n - side; x++) {
      let sum = 0;
      for (let i = 0; i < side; i++) for (let j = 0, at = (y + i) * n + x; j < side; j++) sum += a[at + j];
      out[y * n + x] = sum / (side * side);
    }
  }
}
