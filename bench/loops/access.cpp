// The loops of accessors.js in Boost.MultiArray.
#include "../boost.h"

int main() {
  Array<double, 3> u(extents[128][128][128]), next(extents[128][128][128]);
  Array<double, 2> a(extents[256][256]), c(extents[256][256]);
  Array<uint8_t, 3> rgb(extents[2048][2048][3]);
  Array<uint8_t, 2> grey(extents[2048][2048]);
  Array<float, 2> field(extents[2048][2048]), curvature(extents[2048][2048]);
  Array<uint8_t, 4> images(extents[16][224][224][3]);
  Array<float, 4> batch(extents[16][3][224][224]);
  sample(u), sample(a), sample(rgb), sample(field), sample(images);
  const auto b = a;
  const long n = u.shape()[0], m = a.shape()[0], side = grey.shape()[0], crop = batch.shape()[2];

  double total;
  report("sum", [&] {
    double sum = 0;
    for (long i = 0; i < n; ++i) for (long j = 0; j < n; ++j) for (long k = 0; k < n; ++k) sum += u[i][j][k];
    total = sum;
  }, [&] { return total; });

  report("stencil", [&] {
    for (long i = 1; i < n - 1; ++i) for (long j = 1; j < n - 1; ++j) for (long k = 1; k < n - 1; ++k)
      next[i][j][k] = u[i - 1][j][k] + u[i + 1][j][k] + u[i][j - 1][k] + u[i][j + 1][k] + u[i][j][k - 1] +
                      u[i][j][k + 1] - 6 * u[i][j][k];
  }, [&] { return checksum(next); });

  report("product", [&] {
    for (long i = 0; i < m; ++i) for (long j = 0; j < m; ++j) {
      double sum = 0;
      for (long k = 0; k < m; ++k) sum += a[i][k] * b[k][j];
      c[i][j] = sum;
    }
  }, [&] { return checksum(c); });

  report("grey", [&] {
    for (long y = 0; y < side; ++y) for (long x = 0; x < side; ++x)
      grey[y][x] = (77 * rgb[y][x][0] + 150 * rgb[y][x][1] + 29 * rgb[y][x][2]) >> 8;
  }, [&] { return checksum(grey); });

  report("laplace", [&] {
    for (long y = 1; y < side - 1; ++y) for (long x = 1; x < side - 1; ++x)
      curvature[y][x] = field[y - 1][x] + field[y + 1][x] + field[y][x - 1] + field[y][x + 1] - 4 * field[y][x];
  }, [&] { return checksum(curvature); });

  report("normalise", [&] {
    for (long i = 0; i < 16; ++i) for (long k = 0; k < 3; ++k) for (long y = 0; y < crop; ++y) for (long x = 0; x < crop; ++x)
      batch[i][k][y][x] = (images[i][y][x][k] - 128.0) / 64;
  }, [&] { return checksum(batch); });
}
