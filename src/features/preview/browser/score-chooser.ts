import { ask } from './requests.js';

/** Asks mkly for a score, and remembers the wish until mkly has turned to it. Keys can be quicker than that. */
export class ScoreChooser {
  onChange = (): void => {};
  #shown?: string;
  /** The scores that were asked for since mkly last caught up, in order. */
  #asked: string[] = [];
  #isSending = false;

  /** The score that is on show, or is about to be. */
  get chosen(): string | undefined {
    return this.#asked.at(-1) ?? this.#shown;
  }

  set shown(score: string | undefined) {
    const wasTurnedByOthers = score !== this.#shown && !this.#asked.includes(score ?? '');
    this.#shown = score;
    if (!this.#isSending && (wasTurnedByOthers || score === this.chosen)) this.#asked = [];
  }

  /** Sends one request at a time, since several could arrive in any order. */
  async choose(score: string): Promise<void> {
    this.#asked.push(score);
    this.onChange();
    if (this.#isSending) return;
    this.#isSending = true;
    let sent: string | undefined;
    let isAccepted = true;
    while (this.chosen && this.chosen !== sent) {
      sent = this.chosen;
      isAccepted = await ask('show', sent);
    }
    this.#isSending = false;
    if (!isAccepted || sent === this.#shown) this.#asked = [];
    this.onChange();
  }
}
