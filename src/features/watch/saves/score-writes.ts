import { stateOf } from '../changes/file-state.js';

/** The files that scores write through their own Scheme. Such a write is not a save, but a user's edit is. */
export class ScoreWrites {
  /** The state in which a score last left each file. */
  readonly #states = new Map<string, string>();

  has(file: string): boolean {
    return this.#states.has(file);
  }

  record(file: string): void {
    this.#states.set(file, stateOf(file));
  }

  /** Changes to the file count as saves, until a score writes it again. */
  forget(file: string): void {
    this.#states.delete(file);
  }

  isAsScoreLeftIt(file: string): boolean {
    return this.#states.get(file) === stateOf(file);
  }
}
