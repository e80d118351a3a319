// The loops of flat.js, through `get` and `set`. Each library runs its own copy of this file.

export function sum(a, nx, ny, nz) {
  let total = 0;
  for (let i = 0; i < nx; i++) for (let j = 0; j < ny; j++) for (let k = 0; k < nz; k++) total += a.get(i, j, k);
  return total;
}

export function stencil(out, u, nx, ny, nz) {
  for (let i = 1; i < nx - 1; i++) {
    for (let j = 1; j < ny - 1; j++) {
      for (let k = 1; k < nz - 1; k++) {
        const around = u.get(i - 1, j, k) + u.get(i + 1, j, k) + u.get(i, j - 1, k) + u.get(i, j + 1, k);
        out.set(i, j, k, around + u.get(i, j, k - 1) + u.get(i, j, k + 1) - 6 * u.get(i, j, k));
      }
    }
  }
}

export function product(c, a, b, rows, n) {
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < n; j++) {
      let total = 0;
      for (let k = 0; k < n; k++) total += a.get(i, k) * b.get(k, j);
      c.set(i, j, total);
    }
  }
}

export function grey(out, rgb, height, width) {
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      out.set(y, x, (77 * rgb.get(y, x, 0) + 150 * rgb.get(y, x, 1) + 29 * rgb.get(y, x, 2)) >> 8);
    }
  }
}

export function laplace(out, u, height, width) {
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1; x < width - 1; x++) {
      out.set(y, x, u.get(y - 1, x) + u.get(y + 1, x) + u.get(y, x - 1) + u.get(y, x + 1) - 4 * u.get(y, x));
    }
  }
}

export function normalise(out, images, count, channels, height, width) {
  for (let n = 0; n < count; n++) {
    for (let c = 0; c < channels; c++) {
      for (let y = 0; y < height; y++) {
        for (let x = 0; x < width; x++) out.set(n, c, y, x, (images.get(n, y, x, c) - 128) / 64);
      }
    }
  }
}
