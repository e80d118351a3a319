// The baselines: what people write by hand over flat typed arrays.

export function sum(a, nx, ny, nz) {
  let total = 0;
  for (let i = 0; i < nx; i++)
    for (let j = 0; j < ny; j++) for (let k = 0; k < nz; k++) total += a[(i * ny + j) * nz + k];
  return total;
}

export function stencil(out, u, nx, ny, nz) {
  const plane = ny * nz;
  for (let i = 1; i < nx - 1; i++) {
    for (let j = 1; j < ny - 1; j++) {
      for (let k = 1; k < nz - 1; k++) {
        const p = i * plane + j * nz + k;
        out[p] = u[p - plane] + u[p + plane] + u[p - nz] + u[p + nz] + u[p - 1] + u[p + 1] - 6 * u[p];
      }
    }
  }
}

export function product(c, a, b, rows, n) {
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < n; j++) {
      let total = 0;
      for (let k = 0; k < n; k++) total += a[i * n + k] * b[k * n + j];
      c[i * n + j] = total;
    }
  }
}

export function grey(out, rgb, height, width) {
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const p = y * width + x;
      out[p] = (77 * rgb[3 * p] + 150 * rgb[3 * p + 1] + 29 * rgb[3 * p + 2]) >> 8;
    }
  }
}

export function laplace(out, u, height, width) {
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1; x < width - 1; x++) {
      const p = y * width + x;
      out[p] = u[p - width] + u[p + width] + u[p - 1] + u[p + 1] - 4 * u[p];
    }
  }
}

export function normalise(out, images, count, channels, height, width) {
  for (let n = 0; n < count; n++) {
    for (let c = 0; c < channels; c++) {
      for (let y = 0; y < height; y++) {
        for (let x = 0; x < width; x++) {
          out[((n * channels + c) * height + y) * width + x] =
            (images[((n * height + y) * width + x) * channels + c] - 128) / 64;
        }
      }
    }
  }
}
