/** Hands out stage numbers that keep the order which the rules promise. */
export class Stages {
  /** The highest stage so far. */
  #last = -1;
  /** The earliest stage that a new job may join: the one after the last job that ran alone. */
  #open = 0;

  /** For a job that waits for all before it and holds back all after it. */
  alone(): number {
    this.#last++;
    this.#open = this.#last + 1;
    return this.#last;
  }

  /** For a job that runs beside others, once the stage of the targets that it needs is over. */
  beside(needs: number): number {
    const stage = Math.max(this.#open, needs + 1);
    this.#last = Math.max(this.#last, stage);
    return stage;
  }
}
