import type { SourcePosition } from '../../lilypond/index.js';
import type { Excerpt } from './describe-excerpt.js';
import type { Passage } from './passage.js';
import { OPENING } from './passage.js';
/** Says which bars each job is to engrave. While following, that changes with every save. */
export class PassageTracker {
  #edited: SourcePosition[] = [];
  readonly #lastShown = new Map<string, Passage>();

  /** `asked` is from `--bars` or `--at`. */
  constructor(
    readonly asked: Passage | undefined,
    private readonly follows?: boolean,
  ) {}

  /** Where the last save changed a source. */
  get lastEdit(): SourcePosition | undefined {
    return this.follows ? this.#edited[0] : undefined;
  }

  passageOf(jobId: string): Passage {
    const first = this.asked ?? OPENING;
    if (!this.follows || this.#edited.length === 0) return this.#lastShown.get(jobId) ?? first;
    return { ...(this.#lastShown.get(jobId) ?? OPENING), places: this.#edited };
  }

  remember(jobId: string, excerpt?: Excerpt): void {
    if (this.follows && excerpt?.again) this.#lastShown.set(jobId, excerpt.again);
  }

  recordEdits(places: SourcePosition[]): void {
    if (places.length > 0) this.#edited = places;
  }
}
