// The operators of compiler/ir/operators.ts on scalars. Each is defined for all operands, since a pass may evaluate
// one before the guard that it relies on.

#define RW_NAN __builtin_nan("")
#define RW_INFINITY __builtin_inf()
#define RW_SMALL (1 << 29)
// Adding it leaves a whole number in the low bits, and subtracting it again turns -0 into 0.
#define RW_ROUNDER 0x1.8p52

#define rw_fails(test) __builtin_expect(!(test), 0)

RW uint64_t rw_bits(double x) { return (union { double x; uint64_t bits; }){x}.bits; }
RW double rw_double(uint64_t bits) { return (union { uint64_t bits; double x; }){bits}.x; }

RW int32_t rw_iadd(uint32_t a, uint32_t b) { return (int32_t)(a + b); }
RW int32_t rw_isub(uint32_t a, uint32_t b) { return (int32_t)(a - b); }
RW int32_t rw_imul(uint32_t a, uint32_t b) { return (int32_t)(a * b); }
// An index is most often in range already, and a division is slow.
RW int32_t rw_irem(int32_t a, int32_t b) {
  return b <= 0 ? 0 : !__builtin_constant_p(b) && (uint32_t)a < (uint32_t)b ? a : a % b;
}
RW int32_t rw_and(int32_t a, int32_t b) { return a & b; }
RW int32_t rw_or(int32_t a, int32_t b) { return a | b; }
RW int32_t rw_xor(int32_t a, int32_t b) { return a ^ b; }
RW int32_t rw_shl(uint32_t a, int32_t b) { return (int32_t)(a << (b & 31)); }
RW int32_t rw_shr(int32_t a, int32_t b) { return a >> (b & 31); }
RW int32_t rw_iushr(uint32_t a, int32_t b) { return (int32_t)(a >> (b & 31)); }
RW double rw_ushr(uint32_t a, int32_t b) { return a >> (b & 31); }
RW int32_t rw_clz32(uint32_t a) { return a ? __builtin_clz(a) : 32; }
RW int32_t rw_both(int32_t a, int32_t b) { return a & b; }
RW int32_t rw_either(int32_t a, int32_t b) { return a | b; }
RW int32_t rw_not(int32_t a) { return !a; }
RW int32_t rw_min_int(int32_t a, int32_t b) { return a < b ? a : b; }
RW int32_t rw_max_int(int32_t a, int32_t b) { return a > b ? a : b; }
#define rw_smaller_int rw_min_int
#define rw_larger_int rw_max_int
RW int32_t rw_inside_int(uint32_t at, uint32_t extent) { return at < extent; }
RW int32_t rw_truthy_int(int32_t a) { return a != 0; }
RW int32_t rw_isSmall_int(uint32_t a) { return a + RW_SMALL < 2u * RW_SMALL; }

// These are functions because gcc 12 takes `0.0 - (double)n` for `-(double)n`, which gives -0 for 0.
RW double rw_add(double a, double b) { return a + b; }
RW double rw_sub(double a, double b) { return a - b; }
RW double rw_mul(double a, double b) { return a * b; }
RW double rw_div(double a, double b) { return a / b; }
#define rw_abs __builtin_fabs
#define rw_floor __builtin_floor
#define rw_ceil __builtin_ceil
#define rw_trunc __builtin_trunc
#define rw_sqrt __builtin_sqrt
RW double rw_neg(double x) { return -x; }
RW double rw_fround(double x) { return (float)x; }
RW double rw_sign(double x) { return x > 0 ? 1 : x < 0 ? -1 : x; }
RW double rw_round(double x) {
  double up = rw_ceil(x);
  return up - rw_double(-(uint64_t)(up - 0.5 > x) & rw_bits(1));
}
RW double rw_larger(double a, double b) { return a < b ? b : a; }
RW double rw_smaller(double a, double b) { return b < a ? b : a; }
// The two choices differ only for NaN and for zeros, whose bits together give NaN and -0.
RW double rw_min(double a, double b) { return rw_double(rw_bits(rw_smaller(a, b)) | rw_bits(rw_smaller(b, a))); }
RW double rw_max(double a, double b) { return -rw_min(-a, -b); }
// The C library's is exact too, but slow.
RW double rw_rem(double a, double b) {
  if (rw_abs(a) < 0x1p62 && rw_abs(b) < 0x1p62) {
    int64_t p = (int64_t)a, q = (int64_t)b;
    if (p == a && q == b && q != 0) return __builtin_copysign((double)(p % q), a);
  }
  return __builtin_fmod(a, b);
}
RW double rw_twoTo(double x) { return rw_double(rw_bits(x + (0x1p52 + 1023)) << 52); }
RW double rw_exponent(double x) { return (int32_t)(rw_bits(x) >> 52) - 1023; }
RW double rw_significand(double x) { return rw_double((rw_bits(x) & 0xfffffffffffff) | rw_bits(1)); }

RW int32_t rw_toInt32(double x) {
  if (rw_fails(rw_abs(x) < 0x1p63)) x = rw_abs(x) < RW_INFINITY ? __builtin_fmod(x, 0x1p32) : 0;
  return (int32_t)(int64_t)x;
}
// Anything but an int32 gives some int32.
RW int32_t rw_whole(double x) { return (int32_t)rw_bits(x + RW_ROUNDER); }
RW int32_t rw_truthy(double x) { return rw_abs(x) > 0; }
RW int32_t rw_isFinite(double x) { return rw_abs(x) < RW_INFINITY; }
RW int32_t rw_isInteger(double x) { return x - rw_trunc(x) == 0; }
RW int32_t rw_inside(double at, double extent) {
  return rw_inside_int(rw_whole(at), (int32_t)extent) & (rw_whole(at) == at);
}
// Comparing the bits tells -0 from 0.
RW int32_t rw_isSmall(double x) { return rw_bits(rw_shr(rw_shl(rw_whole(x), 2), 2)) == rw_bits(x); }

// A buffer is an integer, since a loop may work out addresses that it never uses.
RW uintptr_t rw_advance(uintptr_t buffer, int64_t count, int64_t width) { return buffer + (uintptr_t)(count * width); }

// An element's address, and the value that a store leaves in it. Each file that includes this lists the dtypes.
#define RW_DTYPE(dtype, type, given, stored)                                    \
  RW type *rw_at_##dtype(uintptr_t buffer, int32_t position, int64_t further) { \
    return (type *)rw_advance(buffer, position + further, sizeof(type));        \
  }                                                                             \
  RW type rw_to_##dtype(given x) { return (type)(stored); }
