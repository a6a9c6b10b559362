/** A few scores that retire their workers are usual in any collection. */
const FREE_FAILURES = 2;
const LONGEST_PAUSE = 16;

/**
 * Saves the time for snapshots where score after score retires its worker. After several snapshots in a row that
 * served no second score, some workers start without one: first 2, then 4, 8 and 16.
 */
export class BackOff {
  #failures = 0;
  #workersToSkip = 0;

  /** Call it once for each new worker. */
  allowsSnapshot(): boolean {
    if (this.#workersToSkip === 0) return true;
    this.#workersToSkip--;
    return false;
  }

  snapshotWasWasted(): void {
    this.#failures++;
    if (this.#failures > FREE_FAILURES) {
      this.#workersToSkip = Math.min(LONGEST_PAUSE, 2 ** (this.#failures - FREE_FAILURES));
    }
  }

  snapshotWasUsed(): void {
    this.#failures = 0;
    this.#workersToSkip = 0;
  }
}
