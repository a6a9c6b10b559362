import type { Result } from '../../core/run/result.js';
import { outputsOf } from '../../core/run/result.js';
import { isError } from '../../system/diagnostics.js';
import { slashed } from '../../system/disk/paths.js';
import type { Problem } from '../../system/wording/errors.js';
import { excerptOf } from '../excerpt/describe-excerpt.js';
import type { Shown } from './choice.js';
import { isFirstLook } from './first-look.js';
import type { Marks } from './marks.js';
import { messagesOf } from './messages.js';
import type { Message, Pages, State } from './protocol.js';
import { isPdf, ServedPdfs } from './served-pdfs.js';

const NO_PAGES: Message = {
  severity: 'error',
  text: 'this score makes no pages',
  hint: 'It needs music outside any variable. If it has a \\midi block, add \\layout { } beside that.',
};
const NO_SCORE_YET = 'There is no score here yet. Save some notes in a .ly file in this folder, and they will appear.';

/** What the page is to show. `send` is called with each new state. */
export class PageState {
  readonly pdfs = new ServedPdfs();
  /** The files that engravings have read. The page may open only these in the editor. */
  readonly filesRead = new Set<string>();
  #state: State = { root: slashed(process.cwd()), engraving: '', outcomes: [], messages: [] };

  constructor(
    private readonly marks: Marks,
    private readonly send: (state: State) => void,
  ) {}

  /** While there are no notes to show yet: what the user can do. */
  get waiting(): string | undefined {
    return this.#state.waiting;
  }

  /** How far the engraving is, or nothing once mkly is idle. */
  showProgress(stage: string | undefined): void {
    this.#update({ engraving: stage });
  }

  showChoice(score: string | undefined): void {
    this.#update(score === this.#state.score ? {} : { score, messages: [], firstLook: undefined, waiting: undefined });
  }

  showNoScore(): void {
    this.#update({ waiting: NO_SCORE_YET, messages: [] });
  }

  showPlanError({ message, hint }: Problem): void {
    this.#update({ messages: [{ severity: 'error', text: message, hint }], waiting: undefined });
  }

  showEngraving(result: Result, shown: Shown): void {
    const score = shown.score.label;
    const hasPagesOfScore = this.#state.pages?.score === score;
    const messages = messagesOf(result.diagnostics, this.filesRead);
    const outputs = outputsOf(result);
    if (outputs.length === 0 && !hasPagesOfScore) {
      const waiting = `${score} has no notes yet. Save some, and they will appear.`;
      this.#update({ waiting, messages: [], pages: undefined });
    } else if (!outputs.some(isPdf)) {
      this.#showOutcome(score, false, [NO_PAGES, ...messages]);
    } else {
      const view = isFirstLook(result.job) ? 'firstLook' : 'pages';
      const isAlreadyShown = result.kept && hasPagesOfScore;
      if (!isAlreadyShown) this.#state[view] = this.#pagesOf(result, shown);
      if (view === 'pages') this.#state.firstLook = undefined;
      this.#showOutcome(score, true, messages);
    }
  }

  showFailure({ diagnostics }: Result, { score }: Shown): void {
    const messages = messagesOf(diagnostics, this.filesRead);
    // Under --strict, warnings alone fail a score, so they are shown as errors.
    if (!diagnostics.some(isError)) {
      for (const message of messages) message.severity = 'error';
    }
    this.#showOutcome(score.label, false, messages);
  }

  #pagesOf(result: Result, { score: { label }, formerLabel }: Shown): Pages {
    const files = result.reads?.files ?? [];
    return {
      ...(isFirstLook(result.job) ? this.marks.measure(label, files) : this.marks.measureAndReset(label, files)),
      formerScore: formerLabel,
      pdfs: this.pdfs.add(result),
      excerpt: result.aside && excerptOf(result.aside.events)?.description,
    };
  }

  #showOutcome(score: string, isGood: boolean, messages: Message[]): void {
    const outcomes = new Map(this.#state.outcomes).set(score, isGood);
    this.#update({ messages, outcomes: [...outcomes], waiting: undefined });
  }

  #update(change: Partial<State>): void {
    this.#state = { ...this.#state, ...change };
    // Messages must not appear over the pages of another score.
    const { pages, score, messages } = this.#state;
    if (pages?.score !== score && messages.length > 0) this.#state.pages = undefined;
    this.pdfs.keepOnly([this.#state.pages, this.#state.firstLook]);
    this.send(this.#state);
  }
}
