import { basename, resolve } from 'node:path';
import type { Result } from '../../build/result.js';
import type { Job } from '../../plan/job.js';
import { isLive, say } from '../../report/terminal.js';
import type { Workspace } from '../../rules/workspace.js';
import { isAtLine, isError, locationOf } from '../../system/diagnostics.js';
import { removeIfEmpty } from '../../system/disk/listing.js';
import { bytesOf, isFile, isFolder, slashed } from '../../system/disk/paths.js';
import { once } from '../../system/memoize.js';
import { launch, opener } from '../../system/processes/launch.js';
import { commandOf } from '../../system/processes/quoting.js';
import { notices, warnOnce } from '../../system/wording/notices.js';
import type { Request } from '../request/arguments.js';
import type { Edit } from '../watch/edits.js';
import { Watch } from '../watch/watch.js';
import type { Save, WatchListener } from '../watch/watch-listener.js';
import { Choice } from './choice.js';
import { openEditor } from './editor.js';
import type { Cursor, Message, State } from './protocol.js';
import { Server } from './server.js';

const MAX_MESSAGES = 100;
const NO_PAGES: Message = {
  severity: 'error',
  text: 'this score makes no pages',
  hint: 'It needs music outside any variable. If it has a \\midi block, add \\layout { } beside that.',
};

/** Watches, and shows the scores in the browser, until the abort. */
export function preview(request: Request, abort: AbortSignal): Promise<void> {
  return new Preview(request).run(abort);
}

/** Turns what happens in a watch into the state of the page, and what the page asks into plans. */
class Preview implements WatchListener {
  heading = '';
  /** Absent until the server listens. */
  #watch?: Watch;
  readonly #choice: Choice;
  readonly #server = new Server({ show: async (label) => this.#show(label), edit: (at) => this.#edit(at) });
  #state: State = { root: slashed(process.cwd()), engraving: '', outcomes: [], messages: [] };
  /** The files that an engraving has read, which are all that the editor may be opened on. */
  readonly #filesRead = new Set<string>();
  /** Scores run in their output folders, so some are made only for that. */
  readonly #newFolders = new Set<string>();
  /** The choice as it was when the present jobs were planned. */
  #planned: Pick<Choice, 'shown' | 'edit'> = {};
  #pdfCount = 0;

  constructor(private readonly request: Request) {
    this.#choice = new Choice(request);
    notices.on('progress', (_, stage) => this.#update({ engraving: stage }));
  }

  async run(abort: AbortSignal): Promise<void> {
    try {
      this.heading = await this.#server.listen(this.request.flags.port);
      this.#watch = new Watch(this.request, this);
      await this.#watch.run(abort);
    } finally {
      this.#server.close();
      for (const folder of this.#newFolders) removeIfEmpty(folder);
    }
  }

  saved(saves: Save[], edit: Edit): void {
    this.#choice.saved(saves, edit);
  }

  async plan(workspace: Workspace): Promise<Job[]> {
    const jobs = await this.#choice.plan(workspace);
    for (const job of jobs) {
      if (job.kind === 'engraving' && !isFolder(job.outputDir)) this.#newFolders.add(job.outputDir);
    }
    this.#planned = { shown: this.#choice.shown, edit: this.#choice.edit };
    this.#sendChoice();
    return jobs;
  }

  started(): void {
    this.#update({ engraving: '' });
  }

  finished(result: Result): void {
    const { job, status, diagnostics, reads, excerpt } = result;
    const { label: score = '' } = this.#planned.shown ?? {};
    for (const file of reads?.files ?? []) this.#filesRead.add(file);
    const isFirstLook = job.kind === 'engraving' && job.passage !== undefined;
    // The whole score has the last word on any other failure.
    if (status === 'failed' && (!isFirstLook || diagnostics.some(isAtLine))) this.#showOutcome(false, result);
    if (status !== 'ok' || job.kind !== 'engraving') return;
    if (!excerpt) this.#choice.seconds.set(score, result.seconds);
    if (excerpt?.again?.movement) this.#choice.lastMovement.set(score, excerpt.again.movement);
    if (result.outputs.length === 0) this.#showOutcome(false, result, NO_PAGES);
    else if (result.kept && this.#state.pages?.score === score) this.#showOutcome(true, result);
    else {
      const books = result.outputs.map((file) => ({ file, name: basename(file), url: `${++this.#pdfCount}.pdf` }));
      this.#server.pdfs = new Map(books.map(({ url, file }) => [url, bytesOf(file)]));
      const changed = this.#planned.edit?.words ?? [];
      this.#state.pages = {
        score,
        books: books.map(({ name, url }) => ({ name, url })),
        excerpt: excerpt?.description,
        changed,
      };
      this.#showOutcome(true, result);
    }
  }

  idle(refusal?: string): void {
    if (refusal) {
      const [text = '', ...hint] = refusal.split('\n');
      this.#sendChoice();
      this.#update({ messages: [{ severity: 'error', text, hint: hint.join('\n') }] });
    }
    this.#update({ engraving: undefined });
  }

  #showOutcome(isGood: boolean, { diagnostics }: Result, ...more: Message[]): void {
    // LilyPond says much twice: for the pages, and for the MIDI file.
    const distinct = new Map(diagnostics.map((each) => [`${locationOf(each)} ${each.message}`, each]));
    const errorsFirst = [...distinct.values()].sort((one, other) => Number(isError(other)) - Number(isError(one)));
    const messages = errorsFirst.slice(0, MAX_MESSAGES).map((diagnostic): Message => {
      const { severity, message, detail, hint, file = '', line = 1, column = 1 } = diagnostic;
      const at = this.#filesRead.has(file) ? { file: slashed(file), line, char: column - 1, column } : undefined;
      const text = [!at && locationOf(diagnostic), message].filter(Boolean).join(': ');
      // Under --strict, a warning is why the score failed.
      return {
        severity: isGood || more.length > 0 || diagnostics.some(isError) ? severity : 'error',
        text,
        detail,
        hint,
        at,
      };
    });
    const outcomes = new Map(this.#state.outcomes).set(this.#planned.shown?.label ?? '', isGood);
    this.#update({ messages: [...more, ...messages], outcomes: [...outcomes] });
  }

  #sendChoice(): void {
    this.#announce();
    const { scores, shown } = this.#choice;
    this.#server.send(
      'scores',
      scores.map(({ label }) => label),
    );
    this.#update(shown?.label === this.#state.score ? {} : { score: shown?.label, messages: [] });
  }

  #update(change: Partial<State>): void {
    this.#state = { ...this.#state, ...change };
    // Another score's pages must not pass for those of one that has failed.
    if (this.#state.pages?.score !== this.#state.score && this.#state.messages.length > 0)
      this.#state.pages = undefined;
    this.#server.send('state', this.#state);
  }

  /** Not before there is something to show: a typo on the command line ends mkly. */
  readonly #announce = once(async () => {
    const { json, debug } = this.request.flags;
    if (json || debug || !isLive) say(json ? JSON.stringify({ preview: this.heading }) : this.heading);
    const browser = process.env.BROWSER || opener;
    if (browser === 'none') return;
    const words = commandOf(browser);
    const hasPlace = words.some((word) => word.includes('%s'));
    const cause = await launch(
      hasPlace ? words.map((word) => word.replace('%s', this.heading)) : [...words, this.heading],
    );
    if (cause) warnOnce(`there is no browser to show the preview in: ${cause}. Open its address yourself.`);
  });

  #show(label: string): string | undefined {
    const score = this.#choice.scores.find((each) => each.label === label);
    if (!score) return 'That score is gone.';
    if (label !== this.#choice.shown?.label) this.#choice.show(score);
    this.#watch?.replan();
    return undefined;
  }

  async #edit({ file: given, line, char, column }: Cursor): Promise<string | undefined> {
    const file = resolve(given);
    const isPlace = [line, char, column].every((number) => Number.isSafeInteger(number) && number >= 0);
    if (!isPlace || !this.#filesRead.has(file) || !isFile(file))
      return 'mkly opens only the files that a score has read.';
    return openEditor({ file, line, char, column });
  }
}
