// The operators on one register of 256 bits, as `rw_OPERATOR_FORMAT`. A mask is a signed integer whose bits are all
// alike. Where C has no operator, AVX2 has its instruction, and other machines go lane by lane.

#define RW_FORMAT(F, type)                                      \
  typedef type rw_##F __attribute__((vector_size(32)));         \
  RW rw_##F rw_splat_##F(type x) { return x - (rw_##F){0}; }
RW_FORMAT(i8, int8_t)
RW_FORMAT(u8, uint8_t)
RW_FORMAT(i16, int16_t)
RW_FORMAT(u16, uint16_t)
RW_FORMAT(i32, int32_t)
RW_FORMAT(u32, uint32_t)
RW_FORMAT(i64, int64_t)
RW_FORMAT(u64, uint64_t)
RW_FORMAT(f32, float)
RW_FORMAT(f64, double)

#define RW_UNARY(name, F, To, value) RW rw_##To rw_##name##_##F(rw_##F a) { return (rw_##To)(value); }
#define RW_BINARY(name, F, To, value) RW rw_##To rw_##name##_##F(rw_##F a, rw_##F b) { return (rw_##To)(value); }
#define RW_EACH(value)                                               \
  ({                                                                 \
    __typeof__(a) each = a;                                          \
    for (unsigned n = 0; n < 32 / sizeof a[0]; n++) each[n] = value; \
    each;                                                            \
  })

// gcc names an instruction as a builtin, and makes poor code of the portable form. clang does the opposite.
#if defined(__AVX2__) && !defined(__clang__)
#define RW_EITHER(gcc, portable) gcc
typedef char rw_bytes __attribute__((vector_size(32)));
typedef long long rw_longs __attribute__((vector_size(32)));
#else
#define RW_EITHER(gcc, portable) portable
#endif

RW int32_t rw_any(rw_i64 a) {
  return RW_EITHER(__builtin_ia32_pmovmskb256((rw_bytes)a), (a[0] | a[1] | a[2] | a[3])) != 0;
}
RW int32_t rw_all(rw_i64 a) { return !rw_any(~a); }

#define RW_COMMON(F, M, blend)             \
  RW_BINARY(lt, F, M, a < b)               \
  RW_BINARY(le, F, M, a <= b)              \
  RW_BINARY(eq, F, M, a == b)              \
  RW rw_##F rw_select_##F(rw_##M mask, rw_##F a, rw_##F b) { \
    return (rw_##F)RW_EITHER(blend, (((rw_##M)a & mask) | ((rw_##M)b & ~mask))); \
  }

// `U` is the unsigned format of the same size, in which arithmetic wraps.
#define RW_INTEGERS(F, M, U, least, most)                                                                     \
  RW_COMMON(F, M, (((rw_##M)a & mask) | ((rw_##M)b & ~mask)))                                                 \
  RW_BINARY(iadd, F, F, (rw_##U)a + (rw_##U)b)                                                                \
  RW_BINARY(isub, F, F, (rw_##U)a - (rw_##U)b)                                                                \
  RW_BINARY(imul, F, F, (rw_##U)a * (rw_##U)b)                                                                \
  RW_BINARY(and, F, F, a & b)                                                                                 \
  RW_BINARY(or, F, F, a | b)                                                                                  \
  RW_BINARY(xor, F, F, a ^ b)                                                                                 \
  RW_BINARY(both, F, F, a & b)                                                                                \
  RW_BINARY(either, F, F, a | b)                                                                              \
  RW_BINARY(min, F, F, RW_EITHER(least, rw_select_##F(rw_lt_##F(a, b), a, b)))                                \
  RW_BINARY(max, F, F, RW_EITHER(most, rw_select_##F(rw_lt_##F(b, a), a, b)))                                 \
  RW_BINARY(smaller, F, F, rw_min_##F(a, b))                                                                  \
  RW_BINARY(larger, F, F, rw_max_##F(a, b))                                                                   \
  RW_BINARY(inside, F, M, (rw_##U)a < (rw_##U)b)                                                              \
  RW_UNARY(not, F, F, ~a)                                                                                     \
  RW_UNARY(truthy, F, M, a != 0)                                                                              \
  RW_UNARY(isInteger, F, M, a == a)                                                                           \
  RW_UNARY(isFinite, F, M, a == a)                                                                            \
  RW rw_##F rw_shl_##F(rw_##F a, int n) { return (rw_##F)((rw_##U)a << (n & (8 * (int)sizeof a[0] - 1))); }   \
  RW rw_##F rw_shr_##F(rw_##F a, int n) { return a >> (n & (8 * (int)sizeof a[0] - 1)); }                     \
  RW rw_##F rw_iushr_##F(rw_##F a, int n) { return (rw_##F)((rw_##U)a >> (n & (8 * (int)sizeof a[0] - 1))); }
#define RW_SIZED(F, M, U, suffix, type) \
  RW_INTEGERS(F, M, U, __builtin_ia32_pmin##suffix((type)a, (type)b), __builtin_ia32_pmax##suffix((type)a, (type)b))
RW_SIZED(i8, i8, u8, sb256, rw_bytes)
RW_SIZED(u8, i8, u8, ub256, rw_bytes)
RW_SIZED(i16, i16, u16, sw256, rw_i16)
RW_SIZED(u16, i16, u16, uw256, rw_i16)
RW_SIZED(i32, i32, u32, sd256, rw_i32)
RW_INTEGERS(i64, i64, u64, rw_select_i64(a < b, a, b), rw_select_i64(b < a, a, b))
RW_UNARY(isSmall, i32, i32, (rw_u32)a + RW_SMALL < 2u * RW_SMALL)

// `x` is the suffix of the instructions, and `f` that of the C library.
#define RW_FLOATS(F, M, x, f)                                                                               \
  RW_COMMON(F, M, __builtin_ia32_blendv##x(b, a, (rw_##F)mask))                                             \
  RW_BINARY(add, F, F, a + b)                                                                               \
  RW_BINARY(sub, F, F, a - b)                                                                               \
  RW_BINARY(mul, F, F, a * b)                                                                               \
  RW_BINARY(div, F, F, a / b)                                                                               \
  RW_UNARY(neg, F, F, -a)                                                                                   \
  RW_UNARY(abs, F, F, (rw_##M)a & ~(rw_##M)rw_splat_##F(-0.0))                                              \
  RW_UNARY(sqrt, F, F, RW_EITHER(__builtin_ia32_sqrt##x(a), RW_EACH(__builtin_sqrt##f(a[n]))))              \
  RW_UNARY(floor, F, F, RW_EITHER(__builtin_ia32_round##x(a, 9), RW_EACH(__builtin_floor##f(a[n]))))        \
  RW_UNARY(ceil, F, F, RW_EITHER(__builtin_ia32_round##x(a, 10), RW_EACH(__builtin_ceil##f(a[n]))))         \
  RW_UNARY(trunc, F, F, RW_EITHER(__builtin_ia32_round##x(a, 11), RW_EACH(__builtin_trunc##f(a[n]))))       \
  RW_UNARY(round, F, F, rw_ceil_##F(a) - (rw_##F)((rw_ceil_##F(a) - 0.5f > a) & (rw_##M)rw_splat_##F(1)))   \
  RW_BINARY(larger, F, F, RW_EITHER(__builtin_ia32_max##x(b, a), rw_select_##F(rw_lt_##F(a, b), b, a)))     \
  RW_BINARY(smaller, F, F, RW_EITHER(__builtin_ia32_min##x(b, a), rw_select_##F(rw_lt_##F(b, a), b, a)))    \
  RW_BINARY(min, F, F, (rw_##M)rw_smaller_##F(a, b) | (rw_##M)rw_smaller_##F(b, a))                         \
  RW_BINARY(max, F, F, -rw_min_##F(-a, -b))                                                                 \
  RW_UNARY(truthy, F, M, rw_abs_##F(a) > 0)                                                                 \
  RW_UNARY(sign, F, F, rw_select_##F(rw_truthy_##F(a), rw_select_##F(rw_lt_##F(a, (rw_##F){0}), rw_splat_##F(-1), rw_splat_##F(1)), a)) \
  RW_UNARY(isFinite, F, M, rw_abs_##F(a) < rw_splat_##F(RW_INFINITY))                                       \
  RW_UNARY(isInteger, F, M, a - rw_trunc_##F(a) == 0)                                                       \
  RW_BINARY(inside, F, M, rw_isInteger_##F(a) & (a >= 0) & (a < b))
RW_FLOATS(f32, i32, ps256, f)
RW_FLOATS(f64, i64, pd256, )
RW_UNARY(whole, f64, i64, a + RW_ROUNDER)
RW_UNARY(isSmall, f64, i64, ((rw_i64)(a + RW_ROUNDER - RW_ROUNDER) == (rw_i64)a) & (a >= -RW_SMALL) & (a < RW_SMALL))
RW_UNARY(twoTo, f64, f64, (rw_u64)(a + (0x1p52 + 1023)) << 52)
RW_UNARY(exponent, f64, f64, (rw_f64)((rw_u64)a >> 52 | rw_bits(0x1p52)) - (0x1p52 + 1023))
RW_UNARY(significand, f64, f64, ((rw_u64)a & 0xfffffffffffff) | rw_bits(1))
