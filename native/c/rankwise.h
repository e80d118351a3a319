// What the C of a region includes.

#if defined(__FAST_MATH__) || __FLT_EVAL_METHOD__ > 0 && __FLT_EVAL_METHOD__ != 16
#error "this compiler does not round as JavaScript does"
#endif
#if !__has_builtin(__builtin_shufflevector)
#error "rankwise needs gcc 12 or later, or clang"
#endif
#if __SIZEOF_POINTER__ != 8 || __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "rankwise needs a little-endian machine of 64 bits"
#endif

#define RW static inline __attribute__((always_inline))

#include "call.h"
#include "scalars.h"
#include "vectors.h"
#include "conversions.h"
