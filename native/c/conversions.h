// Moves registers to and from memory, and between formats. No access touches a byte beyond its lanes.

typedef int64_t rw_half __attribute__((vector_size(16)));
typedef rw_i64 rw_loose_whole __attribute__((aligned(1), may_alias));
typedef rw_half rw_loose_half __attribute__((aligned(1), may_alias));
typedef int64_t rw_loose_64 __attribute__((aligned(1), may_alias));
typedef int32_t rw_loose_32 __attribute__((aligned(1), may_alias));

#define rw_shuffle __builtin_shufflevector
// So many lanes from the first on, `by` apart.
#define RW_4(first, by) first, first + by, first + 2 * by, first + 3 * by
#define RW_8(first, by) RW_4(first, by), RW_4(first + 4 * by, by)
#define RW_16(first, by) RW_8(first, by), RW_8(first + 8 * by, by)
#define RW_32(first, by) RW_16(first, by), RW_16(first + 16 * by, by)

typedef int32_t rw_half_i32 __attribute__((vector_size(16)));
typedef float rw_half_f32 __attribute__((vector_size(16)));
typedef short rw_half_i16 __attribute__((vector_size(16)));
typedef char rw_half_i8 __attribute__((vector_size(16)));

RW rw_half rw_low(rw_i64 a) { return rw_shuffle(a, a, 0, 1); }
// The lanes of the upper half are left undefined, or 0.
RW rw_i64 rw_padded(rw_half a) {
  return (rw_i64)RW_EITHER(__builtin_ia32_si256_si((rw_half_i32)a), rw_shuffle(a, (rw_half){0}, 0, 1, 2, 3));
}

RW rw_half rw_load_half(const void *from, int bytes) {
  if (bytes == 16) return *(const rw_loose_half *)from;
  return bytes == 8 ? (rw_half){*(const rw_loose_64 *)from} : (rw_half)(rw_half_i32){*(const rw_loose_32 *)from};
}
RW rw_i64 rw_load(const void *from, int bytes) {
  if (bytes == 32) return *(const rw_loose_whole *)from;
  return rw_padded(rw_load_half(from, bytes));
}
RW void rw_store(void *to, rw_i64 a, int bytes) {
  if (bytes == 32) *(rw_loose_whole *)to = a;
  else if (bytes == 16) *(rw_loose_half *)to = rw_low(a);
  else if (bytes == 8) *(rw_loose_64 *)to = a[0];
  else *(rw_loose_32 *)to = ((rw_i32)a)[0];
}

// The half register whose low end is so many bytes up a register, for a multiple of 4.
RW rw_half rw_from(rw_i64 a, int bytes) {
  rw_half half = bytes < 16 ? rw_low(a) : rw_shuffle(a, a, 2, 3);
  rw_half_i32 words = (rw_half_i32)(bytes & 8 ? rw_shuffle(half, half, 1, 1) : half);
  return (rw_half)(bytes & 4 ? rw_shuffle(words, words, 1, 1, 1, 1) : words);
}

// `rw_TO_of_FROM` widens the first lanes of half a register.
#define RW_WIDEN(To, F, lanes, instruction, type)                                                                \
  RW rw_##To rw_##To##_of_##F(rw_half a) {                                                                       \
    return (rw_##To)RW_EITHER(__builtin_ia32_##instruction((rw_half_##type)a),                                   \
                              __builtin_convertvector(rw_shuffle((rw_##F)rw_padded(a), (rw_##F){0}, RW_##lanes(0, 1)), rw_##To)); \
  }
RW_WIDEN(i16, i8, 16, pmovsxbw256, i8)
RW_WIDEN(u16, u8, 16, pmovzxbw256, i8)
RW_WIDEN(i32, i8, 8, pmovsxbd256, i8)
RW_WIDEN(i32, u8, 8, pmovzxbd256, i8)
RW_WIDEN(i32, i16, 8, pmovsxwd256, i16)
RW_WIDEN(i32, u16, 8, pmovzxwd256, i16)
RW_WIDEN(i64, i8, 4, pmovsxbq256, i8)
RW_WIDEN(i64, i16, 4, pmovsxwq256, i16)
RW_WIDEN(i64, i32, 4, pmovsxdq256, i32)
RW_WIDEN(f64, i32, 4, cvtdq2pd256, i32)
RW_WIDEN(f64, f32, 4, cvtps2pd256, f32)
RW_UNARY(single, i32, f32, __builtin_convertvector(a, rw_f32))

// The low half of each lane of two registers.
#define RW_NARROW(F, To, lanes) RW_BINARY(narrow, F, To, rw_shuffle((rw_##To)a, (rw_##To)b, RW_##lanes(0, 2)))
RW_NARROW(i16, i8, 32)
RW_NARROW(u16, u8, 32)
RW_NARROW(i32, i16, 16)
RW_NARROW(i64, i32, 8)
RW_BINARY(narrow, f64, f32,
          rw_shuffle(__builtin_convertvector(a, rw_half_f32), __builtin_convertvector(b, rw_half_f32), RW_8(0, 1)))

#define RW_REVERSE(F, lanes) RW_UNARY(reverse, F, F, rw_shuffle(a, a, RW_##lanes(lanes - 1, -1)))
RW_REVERSE(i8, 32)
RW_REVERSE(u8, 32)
RW_REVERSE(i16, 16)
RW_REVERSE(u16, 16)
RW_REVERSE(i32, 8)
RW_REVERSE(f32, 8)
RW_REVERSE(f64, 4)

// What is left of a whole number after its multiples of 2³² goes into the low bits of 2⁵² plus it. NaN gives 0.
RW rw_i64 rw_bits_f64(rw_f64 a) {
  rw_f64 whole = rw_trunc_f64(a);
  return (rw_i64)(rw_larger_f64((rw_f64){0}, whole - rw_floor_f64(whole * 0x1p-32) * 0x1p32) + 0x1p52);
}
// The value of a uint32 that was read as an int32.
RW_UNARY(unsigned, f64, f64, a + (rw_f64)((a < 0) & (rw_i64)rw_splat_f64(0x1p32)))
// What a Uint8ClampedArray stores.
RW_UNARY(clamp, f64, f64, rw_smaller_f64(rw_larger_f64((rw_f64){0}, a), rw_splat_f64(255)) + 0x1p52 - 0x1p52)
RW_UNARY(clamp, i32, i32, rw_min_i32(rw_max_i32(a, (rw_i32){0}), rw_splat_i32(255)))
