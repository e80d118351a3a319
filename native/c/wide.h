// In place of rankwise.h, for the library's matrix products on AVX-512: registers of 512 bits, which only add and multiply.

#define RW static inline __attribute__((always_inline))

#include "call.h"
#include "scalars.h"

typedef int64_t rw_i64 __attribute__((vector_size(64)));
typedef int64_t rw_loose __attribute__((vector_size(64), aligned(1)));

#define RW_WIDE(F, type)                                     \
  typedef type rw_##F __attribute__((vector_size(64)));      \
  RW rw_##F rw_splat_##F(type x) { return x - (rw_##F){0}; } \
  RW rw_##F rw_add_##F(rw_##F a, rw_##F b) { return a + b; } \
  RW rw_##F rw_mul_##F(rw_##F a, rw_##F b) { return a * b; }
RW_WIDE(f32, float)
RW_WIDE(f64, double)

// Only whole registers are read and written, so any other size does not compile.
#define rw_load(from, bytes) (*(const rw_loose *)(from) + 0 * sizeof(char[(bytes) == 64 ? 1 : -1]))
#define rw_store(to, a, bytes) (*(rw_loose *)(to) = (a) + 0 * sizeof(char[(bytes) == 64 ? 1 : -1]))
