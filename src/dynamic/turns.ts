// Orders asynchronous work on one thing, such as a file, as it was called for.

interface Turn<Claim> {
  readonly claim: Claim;
  /** Whether all later ones wait for it. */
  readonly isBarrier: boolean;
  readonly done: Promise<unknown>;
}

/** How a new claim stands to an earlier one. One that `replaces` it waits for it, and conflicts with all that it does. */
export type Relation = "apart" | "waits" | "replaces";

/** After so many turns of one key, the next waits for them all, so that no call has more to look through. */
const MAX_PENDING = 256;

export class Turns<Claim> {
  private readonly pending = new Map<string, Set<Turn<Claim>>>();
  private readonly relate: (later: Claim, earlier: Claim) => Relation;

  constructor(relate: (later: Claim, earlier: Claim) => Relation) {
    this.relate = relate;
  }

  /** Whether an action with this claim would have to wait. */
  isBusy(key: string, claim: Claim): boolean {
    return [...(this.pending.get(key) ?? [])].some((it) => it.isBarrier || this.relate(claim, it.claim) !== "apart");
  }

  /** Runs an action once the earlier ones of its key that it conflicts with have ended, however they did. */
  async take<Result>(key: string, claim: Claim, action: () => Promise<Result>): Promise<Result> {
    const turns = this.pending.get(key) ?? new Set();
    const earlier: Promise<unknown>[] = [];
    const isBarrier = turns.size >= MAX_PENDING;
    for (const turn of turns) {
      const relation = isBarrier ? "replaces" : turn.isBarrier ? "waits" : this.relate(claim, turn.claim);
      if (relation !== "apart") earlier.push(turn.done);
      if (relation === "replaces") turns.delete(turn);
    }
    const turn = { claim, isBarrier, done: Promise.allSettled(earlier).then(action) };
    this.pending.set(key, turns.add(turn));
    try {
      return await turn.done;
    } finally {
      if (turns.delete(turn) && turns.size === 0) this.pending.delete(key);
    }
  }
}
