// Tells whether threads pay, in a region that shares many short loops. That depends on how far apart the cores are,
// and on what else they do, so it times some loops each way now and then. native/c/trial.h does the same in C.

/** Of each so many loops, the first are shared. */
const [PERIOD, FIRST] = [1024, 32];
/** After a change, data takes some loops to move between the caches. The count that is timed is a multiple of those in most time steps. */
const [SETTLING, TIMED] = [6, 12];
/** Longer loops are always shared. */
const SHORT_MS = 0.03;

export class Trial {
  private turn = 0;
  private isAlone = false;
  private isTrying = false;
  private start = 0;
  private sharedMs = 0;

  /** Whether the next loop should stay on the calling thread. */
  runsAlone(): boolean {
    const turn = (this.turn++ % PERIOD) - FIRST;
    if (turn === -SETTLING) this.isAlone = false;
    if (turn === 0 || turn === TIMED + SETTLING) this.start = performance.now();
    if (turn === TIMED) {
      this.sharedMs = performance.now() - this.start;
      this.isAlone = this.isTrying = this.sharedMs < TIMED * SHORT_MS;
    }
    if (turn === 2 * TIMED + SETTLING && this.isTrying) this.isAlone = performance.now() - this.start < this.sharedMs;
    return this.isAlone;
  }
}
