// The loops of project/loops.kernel.ts as people write them by hand over flat typed arrays, with short loops written out.
export { grey } from "./flat.js";

export function heat(next, u, nx, ny, nz, rate) {
  const plane = ny * nz;
  for (let i = 1; i < nx - 1; i++) {
    for (let j = 1; j < ny - 1; j++) {
      for (let k = 1; k < nz - 1; k++) {
        const p = i * plane + j * nz + k;
        const here = u[p];
        next[p] = here + rate * (u[p - plane] + u[p + plane] + u[p - nz] + u[p + nz] + u[p - 1] + u[p + 1] - 6 * here);
      }
    }
  }
}

export function smooth(next, u, nx, ny, nz, weight) {
  const plane = ny * nz;
  for (let i = 1; i < nx - 1; i++) {
    for (let j = 1; j < ny - 1; j++) {
      for (let k = 1; k < nz - 1; k++) {
        const p = i * plane + j * nz + k;
        // prettier-ignore
        const r0 = p - plane - nz, r1 = p - plane, r2 = p - plane + nz,
          r3 = p - nz, r4 = p, r5 = p + nz,
          r6 = p + plane - nz, r7 = p + plane, r8 = p + plane + nz;
        // prettier-ignore
        next[p] = weight * (
          u[r0 - 1] + u[r0] + u[r0 + 1] + u[r1 - 1] + u[r1] + u[r1 + 1] + u[r2 - 1] + u[r2] + u[r2 + 1] +
          u[r3 - 1] + u[r3] + u[r3 + 1] + u[r4 - 1] + u[r4] + u[r4 + 1] + u[r5 - 1] + u[r5] + u[r5 + 1] +
          u[r6 - 1] + u[r6] + u[r6 + 1] + u[r7 - 1] + u[r7] + u[r7 + 1] + u[r8 - 1] + u[r8] + u[r8 + 1]
        );
      }
    }
  }
}

export function product(c, a, b, rows, n) {
  for (let i = 0; i < rows; i++) {
    for (let k = 0; k < n; k++) {
      const scale = a[i * n + k];
      for (let j = 0; j < n; j++) c[i * n + j] += scale * b[k * n + j];
    }
  }
}

export function blur(out, image, height, width) {
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1; x < width - 1; x++) {
      const p = y * width + x;
      const above = image[p - width - 1] + 2 * image[p - width] + image[p - width + 1];
      const below = image[p + width - 1] + 2 * image[p + width] + image[p + width + 1];
      out[p] = (above + 2 * (image[p - 1] + 2 * image[p] + image[p + 1]) + below) * 0.0625;
    }
  }
}

export function life(next, cells, height, width) {
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1; x < width - 1; x++) {
      const p = y * width + x;
      const above = cells[p - width - 1] + cells[p - width] + cells[p - width + 1];
      const alive =
        above + cells[p - 1] + cells[p + 1] + cells[p + width - 1] + cells[p + width] + cells[p + width + 1];
      next[p] = alive === 3 || (alive === 2 && cells[p] === 1) ? 1 : 0;
    }
  }
}
