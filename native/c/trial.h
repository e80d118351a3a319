// Tells whether threads pay, in a region that shares many short loops. src/runtime/kernels/trial.ts does the same, and says how.

#include <stdbool.h>

#define PERIOD 1024
#define FIRST 32
#define SETTLING 6
#define TIMED 12
#define SHORT_NS 30000

typedef struct {
  unsigned turn;
  bool is_alone, is_trying;
  int64_t start, shared_ns;
} trial;

static bool runs_alone(trial *it) {
  int turn = (int)(it->turn++ % PERIOD) - FIRST;
  if (turn == -SETTLING) it->is_alone = false;
  if (turn == 0 || turn == TIMED + SETTLING) it->start = now();
  if (turn == TIMED) {
    it->shared_ns = now() - it->start;
    it->is_alone = it->is_trying = it->shared_ns < TIMED * SHORT_NS;
  }
  if (turn == 2 * TIMED + SETTLING && it->is_trying) it->is_alone = now() - it->start < it->shared_ns;
  return it->is_alone;
}
