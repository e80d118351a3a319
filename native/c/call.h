// How the host calls a region.

#include <stdint.h>

#define RW_EXPORT __attribute__((visibility("default")))

// One part of a parallel loop. Like a region, it gives 1, or 0 if a guard has failed.
typedef int (*rw_task)(const void *inputs, int32_t part);

typedef struct rw_call {
  // On entry: `noalias`, `unshared`, `parts`, `work`, and the inputs. On return, from 1 on: the outcome.
  double *values;
  // The address of position 0 of each array.
  const uintptr_t *arrays;
  // Runs `count` parts of a task, and gives whether all of them succeeded.
  int (*fork)(struct rw_call *call, rw_task task, const void *inputs, int32_t count);
} rw_call;
