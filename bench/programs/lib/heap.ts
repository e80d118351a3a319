/** A binary heap of integers that gives the one of least priority first. */
export class MinHeap {
  #items: number[] = [];
  #priorities: number[] = [];

  get size(): number {
    return this.#items.length;
  }

  push(item: number, priority: number): void {
    let at = this.size;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (this.#priorities[parent] <= priority) break;
      this.#place(at, this.#items[parent], this.#priorities[parent]);
      at = parent;
    }
    this.#place(at, item, priority);
  }

  pop(): number {
    const top = this.#items[0];
    const item = this.#items.pop()!;
    const priority = this.#priorities.pop()!;
    if (this.size === 0) return top;
    let at = 0;
    for (let child = 1; child < this.size; child = 2 * at + 1) {
      if (child + 1 < this.size && this.#priorities[child + 1] < this.#priorities[child]) child++;
      if (priority <= this.#priorities[child]) break;
      this.#place(at, this.#items[child], this.#priorities[child]);
      at = child;
    }
    this.#place(at, item, priority);
    return top;
  }

  #place(at: number, item: number, priority: number): void {
    this.#items[at] = item;
    this.#priorities[at] = priority;
  }
}
