// The threads that share a parallel loop. src/threads/task-queue.ts does the same for WebAssembly.
//
// The caller posts a task, and starts on it at once. Each thread takes the parts of its own share, and then those
// that others have left. So the caller waits only for threads that have joined in, and never for one to wake.

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <time.h>

#define MAX_THREADS 256
// How long an idle thread spins before it sleeps. The next step of a time loop comes sooner.
#define SPIN_NS 300000
// In `state`, beside the number of threads that have joined in.
#define OPEN (1 << 30)

typedef struct pool pool;

typedef struct {
  // The parts of this thread's share that are taken. The padding gives it a cache line of its own.
  atomic_int taken;
  int index;
  pthread_t thread;
  pool *home;
  char padding[128];
} member;

struct pool {
  atomic_int state, round, sleepers, has_failed, is_stopping;
  rw_task task;
  const void *inputs;
  int count, size, started;
  pthread_mutex_t lock;
  pthread_cond_t wake;
  // The first is the caller.
  member members[MAX_THREADS];
};

static int64_t now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1000000000LL + time.tv_nsec;
}

// Now and then it lets another thread have the core.
static void spin(unsigned turn) {
  if (turn % 256 == 255) sched_yield();
#if defined(__x86_64__)
  __builtin_ia32_pause();
#endif
}

static void work(pool *it, int index) {
  for (int step = 0; step < it->size && index < it->size; step++) {
    int owner = (index + step) % it->size;
    int first = (int)((int64_t)it->count * owner / it->size), end = (int)((int64_t)it->count * (owner + 1) / it->size);
    for (int part; !it->has_failed && (part = first + it->members[owner].taken++) < end;)
      if (!it->task(it->inputs, part)) it->has_failed = 1;
  }
}

static void await_round(pool *it, int seen) {
  int64_t end = now() + SPIN_NS;
  for (unsigned turn = 0; it->round == seen && (turn % 64 || now() < end); turn++) spin(turn);
  if (it->round != seen) return;
  pthread_mutex_lock(&it->lock);
  it->sleepers++;
  while (it->round == seen) pthread_cond_wait(&it->wake, &it->lock);
  it->sleepers--;
  pthread_mutex_unlock(&it->lock);
}

static void announce(pool *it) {
  it->round++;
  if (it->sleepers == 0) return;
  pthread_mutex_lock(&it->lock);
  pthread_cond_broadcast(&it->wake);
  pthread_mutex_unlock(&it->lock);
}

static void *serve(void *given) {
  member *self = given;
  pool *it = self->home;
  for (;;) {
    int seen = it->round;
    if (it->is_stopping) return NULL;
    for (int state = it->state; state & OPEN;) {
      if (!atomic_compare_exchange_weak(&it->state, &state, state + 1)) continue;
      work(it, self->index);
      it->state--;
      break;
    }
    await_round(it, seen);
  }
}

// Starts threads until there are `size` with the caller, or the system refuses one, and gives how many there are.
static int grow(pool *it, int size) {
  if (it->started + 1 >= size) return size;
  // Signals are for Node's own threads.
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  for (; it->started + 1 < size; it->started++) {
    member *next = &it->members[it->started + 1];
    next->index = it->started + 1;
    next->home = it;
    if (pthread_create(&next->thread, NULL, serve, next)) break;
  }
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  return it->started + 1;
}

static void stop(pool *it) {
  it->is_stopping = 1;
  announce(it);
  for (; it->started > 0; it->started--) pthread_join(it->members[it->started].thread, NULL);
  it->is_stopping = 0;
}

// Gives whether all parts succeeded.
static int share(pool *it, int size, rw_task task, const void *inputs, int count) {
  it->task = task;
  it->inputs = inputs;
  it->count = count;
  it->size = size;
  it->has_failed = 0;
  for (int n = 0; n < size; n++) it->members[n].taken = 0;
  it->state = OPEN;
  announce(it);
  work(it, 0);
  it->state -= OPEN;
  for (unsigned turn = 0; it->state; turn++) spin(turn);
  return !it->has_failed;
}
