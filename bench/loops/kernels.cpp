// The loops of project/loops.kernel.ts in Boost.MultiArray.
#include "../boost.h"

int main() {
  Array<double, 3> u(extents[128][128][128]), next(extents[128][128][128]);
  Array<double, 2> a(extents[256][256]), c(extents[256][256]);
  Array<uint8_t, 3> rgb(extents[2048][2048][3]);
  Array<uint8_t, 2> grey(extents[2048][2048]), cells(extents[2048][2048]), born(extents[2048][2048]);
  Array<float, 2> image(extents[2048][2048]), blurred(extents[2048][2048]);
  sample(u), sample(a), sample(rgb), sample(image), sample(cells);
  for (size_t p = 0; p < cells.num_elements(); ++p) cells.data()[p] = cells.data()[p] % 3 == 0;
  const auto b = a;
  const long n = u.shape()[0], m = a.shape()[0], side = grey.shape()[0];

  report("heat", [&] {
    for (long i = 1; i < n - 1; ++i) for (long j = 1; j < n - 1; ++j) for (long k = 1; k < n - 1; ++k) {
      const double here = u[i][j][k];
      const double around = u[i - 1][j][k] + u[i + 1][j][k] + u[i][j - 1][k] + u[i][j + 1][k] + u[i][j][k - 1] + u[i][j][k + 1];
      next[i][j][k] = here + 0.1 * (around - 6 * here);
    }
  }, [&] { return checksum(next); });

  report("smooth", [&] {
    for (long i = 1; i < n - 1; ++i) for (long j = 1; j < n - 1; ++j) for (long k = 1; k < n - 1; ++k) {
      double sum = 0;
#pragma GCC unroll 3
      for (long di = -1; di <= 1; ++di)
#pragma GCC unroll 3
        for (long dj = -1; dj <= 1; ++dj)
#pragma GCC unroll 3
          for (long dk = -1; dk <= 1; ++dk) sum += u[i + di][j + dj][k + dk];
      next[i][j][k] = 0.1 * sum;
    }
  }, [&] { return checksum(next); });

  report("product", [&] {
    for (long i = 0; i < m; ++i) for (long k = 0; k < m; ++k) {
      const double scale = a[i][k];
      for (long j = 0; j < m; ++j) c[i][j] += scale * b[k][j];
    }
  }, [&] { return checksum(c); });

  report("grey", [&] {
    for (long y = 0; y < side; ++y) for (long x = 0; x < side; ++x)
      grey[y][x] = (77 * rgb[y][x][0] + 150 * rgb[y][x][1] + 29 * rgb[y][x][2]) >> 8;
  }, [&] { return checksum(grey); });

  report("blur", [&] {
    const auto row = [&](long y, long x) { return image[y][x - 1] + 2.0 * image[y][x] + image[y][x + 1]; };
    for (long y = 1; y < side - 1; ++y) for (long x = 1; x < side - 1; ++x)
      blurred[y][x] = (row(y - 1, x) + 2 * row(y, x) + row(y + 1, x)) * 0.0625;
  }, [&] { return checksum(blurred); });

  report("life", [&] {
    for (long y = 1; y < side - 1; ++y) for (long x = 1; x < side - 1; ++x) {
      const int alive = cells[y - 1][x - 1] + cells[y - 1][x] + cells[y - 1][x + 1] + cells[y][x - 1] + cells[y][x + 1] +
                        cells[y + 1][x - 1] + cells[y + 1][x] + cells[y + 1][x + 1];
      born[y][x] = alive == 3 || (alive == 2 && cells[y][x] == 1);
    }
  }, [&] { return checksum(born); });
}
