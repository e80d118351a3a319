// The Node-API addon that loads regions and calls them. src/runtime/native/host.ts has its types.

#define NAPI_VERSION 8

#include <dlfcn.h>
#include <node_api.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "call.h"
#include "pool.h"
#include "trial.h"

#define MAX_ARRAYS 512
// The arguments of `run` before the arrays.
#define FIRST_ARRAY 4

typedef int (*region)(rw_call *call);

typedef struct {
  rw_call call;
  pool *threads;
  // How many threads it may use, and the most that a loop has.
  int wanted, used;
  trial trial;
} running;

static int fork_task(rw_call *call, rw_task task, const void *inputs, int32_t count) {
  running *it = (running *)call;
  if (count > 1 && it->wanted > 1 && !runs_alone(&it->trial)) {
    int size = grow(it->threads, count < it->wanted ? count : it->wanted);
    if (size > it->used) it->used = size;
    return share(it->threads, size, task, inputs, count);
  }
  for (int32_t part = 0; part < count; part++)
    if (!task(inputs, part)) return 0;
  return 1;
}

// The address of a typed array's elements, if it has at least so many bytes now. One that is detached has none.
static void *elements(napi_env env, napi_value array, double bytes) {
  // By `napi_typedarray_type`.
  static const int widths[] = {1, 1, 1, 2, 2, 4, 4, 4, 8};
  napi_typedarray_type type;
  size_t length;
  void *data;
  if (napi_get_typedarray_info(env, array, &type, &length, &data, NULL, NULL) != napi_ok) return NULL;
  return type <= napi_float64_array && (double)length * widths[type] >= bytes ? data : NULL;
}

static napi_value run(napi_env env, napi_callback_info info) {
  napi_value args[FIRST_ARRAY + MAX_ARRAYS], result;
  uintptr_t arrays[MAX_ARRAYS];
  running it = {{NULL, arrays, fork_task}, NULL, 1, 1, {0}};
  size_t count = 0;
  void *code;
  napi_get_cb_info(env, info, &count, NULL, NULL, (void **)&it.threads);
  bool is_valid = count >= FIRST_ARRAY && count <= FIRST_ARRAY + MAX_ARRAYS &&
                  napi_get_cb_info(env, info, &count, args, NULL, NULL) == napi_ok &&
                  napi_get_value_external(env, args[0], &code) == napi_ok &&
                  napi_get_value_int32(env, args[1], &it.wanted) == napi_ok && it.wanted <= MAX_THREADS &&
                  (it.call.values = elements(env, args[2], 1));
  const double *needs = is_valid ? elements(env, args[3], (double)(count - FIRST_ARRAY) * sizeof(double)) : NULL;
  for (size_t n = 0; is_valid && FIRST_ARRAY + n < count; n++)
    is_valid = needs && (arrays[n] = (uintptr_t)elements(env, args[FIRST_ARRAY + n], needs[n]));
  napi_create_int32(env, is_valid && ((region)code)(&it.call) ? it.used : 0, &result);
  return result;
}

static napi_value load(napi_env env, napi_callback_info info) {
  napi_value given, result = NULL;
  char path[4096];
  size_t count = 1, length;
  napi_get_cb_info(env, info, &count, &given, NULL, NULL);
  bool is_path = napi_get_value_string_utf8(env, given, path, sizeof path, &length) == napi_ok && length < sizeof path - 4;
  void *library = is_path ? dlopen(path, RTLD_NOW | RTLD_LOCAL) : NULL;
  void *code = library ? dlsym(library, "rankwise_run") : NULL;
  if (code) napi_create_external(env, code, NULL, NULL, &result);
  else napi_throw_error(env, NULL, is_path ? dlerror() : "the path is too long");
  return result;
}

// Asks for large pages under a typed array. The system then backs a new one several times as fast.
static napi_value advise(napi_env env, napi_callback_info info) {
#ifdef MADV_HUGEPAGE
  const uintptr_t page = 1 << 21;
  napi_value args[2];
  size_t count = 2;
  double bytes;
  napi_get_cb_info(env, info, &count, args, NULL, NULL);
  uintptr_t start = napi_get_value_double(env, args[1], &bytes) == napi_ok ? (uintptr_t)elements(env, args[0], bytes) : 0;
  uintptr_t first = (start + page - 1) & -page, end = start && bytes > 0 ? (start + (uintptr_t)bytes) & -page : 0;
  if (first < end) madvise((void *)first, end - first, MADV_HUGEPAGE);
#endif
  return NULL;
}

static napi_value stop_threads(napi_env env, napi_callback_info info) {
  void *threads;
  napi_get_cb_info(env, info, NULL, NULL, NULL, &threads);
  stop(threads);
  return NULL;
}

static void clean_up(void *threads) {
  stop(threads);
  free(threads);
}

// Each thread of JavaScript that loads it gets a pool of its own.
NAPI_MODULE_INIT() {
  pool *threads = calloc(1, sizeof(pool));
  if (!threads) return NULL;
  pthread_mutex_init(&threads->lock, NULL);
  pthread_cond_init(&threads->wake, NULL);
  napi_add_env_cleanup_hook(env, clean_up, threads);
  napi_property_descriptor methods[] = {
      {.utf8name = "run", .method = run, .data = threads},
      {.utf8name = "load", .method = load},
      {.utf8name = "advise", .method = advise},
      {.utf8name = "stop", .method = stop_threads, .data = threads},
  };
  napi_define_properties(env, exports, 4, methods);
  return exports;
}
