import { rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { real, slashed } from '../../system/disk/paths.js';
import { scratchFolder } from '../../system/disk/scratch.js';
import { whileWorking } from '../../system/processes/abort.js';
import { Capture } from '../../system/processes/capture.js';
import { commandLine } from '../../system/processes/quoting.js';
import { type Child, type Exit, start } from '../../system/processes/start.js';
import { messageOf } from '../../system/wording/errors.js';
import { debug } from '../../system/wording/notices.js';
import { programOf, USUAL_FILES, WORKER_FILES } from '../scheme/loader.js';
import { toScheme } from '../scheme/to-scheme.js';
import { trackFollowUp } from './follow-up.js';
import type { Ghostscripts } from './ghostscript.js';
import { Messages } from './messages.js';
import { mayReuse, type Reuse } from './reuse.js';
import type { Run } from './run.js';

/** How long a worker may take to start, or to check its state after a score. */
const TIMEOUT_MS = 20_000;

export interface WorkerSettings {
  heap: Record<string, string>;
  /** Without a snapshot, it serves one score only. */
  takesSnapshot: boolean;
  ghostscripts: Ghostscripts;
}

/**
 *     starting → ready → engraving → (following-up →) checking → ready → …
 *
 * `checking` compares LilyPond with the snapshot. Any state may lead to `ended`.
 */
export type WorkerState = { name: 'starting' | 'engraving' | 'following-up' | 'checking' } | Ready | Ended;
type Ready = { name: 'ready' };
/** If the worker has had a score, the reason completes "a worker retires, since its score …". */
type Ended = { name: 'ended'; reason: string };

/** One resident LilyPond. worker.scm is its other half. */
export class Worker {
  /** How many scores it has been given. */
  served = 0;
  #state: WorkerState = { name: 'starting' };
  readonly #abort = new AbortController();
  readonly #child: Promise<Child>;
  readonly #exit: Promise<Exit>;
  /** What it printed as it started, which belongs in every score's log. */
  readonly #startupOutput = { stdout: new Capture(), stderr: new Capture() };
  #output: Pick<Run, 'stdout' | 'stderr'> = this.#startupOutput;
  #readyMessage: Promise<unknown>;
  readonly #messages = new Messages();
  #ghostscript: string[] = [];
  /** Whether it left a score to the plain engine. */
  #gaveUp = false;

  /** Starts LilyPond with the options of `template`. It can then take any run with the same options. */
  constructor(
    template: Run,
    readonly settings: WorkerSettings,
  ) {
    this.#readyMessage = this.#messages.next('ready');
    this.#child = this.#start(template);
    this.#exit = this.#child
      .then(({ exit }) => exit)
      .catch((error) => ({ error: messageOf(error) }))
      .finally(() => {
        const lastLine = this.#startupOutput.stderr.text.trim().split('\n').at(-1) ?? '';
        this.#enter({ name: 'ended', reason: this.served > 0 ? 'ended LilyPond' : lastLine });
      });
  }

  get state(): WorkerState {
    return this.#state;
  }

  /** Waits until it has started, or has checked that its last score changed nothing. */
  async untilReady(abort: AbortSignal): Promise<Ready | Ended> {
    const limit = setTimeout(() => this.close('did not answer'), TIMEOUT_MS);
    await whileWorking(Promise.race([this.#readyMessage, this.#exit]), abort, () => this.close('was stopped'));
    clearTimeout(limit);
    this.#enter({ name: 'ready' });
    return this.#state.name === 'ended' ? this.#state : { name: 'ready' };
  }

  /** Engraves one score. Even if the decision is to reuse the worker, its snapshot check may still end it. */
  async run(run: Run, abort: AbortSignal): Promise<{ exit: Exit; decision: Reuse }> {
    const { startDir, input, name } = run.invocation;
    debug(`warm engine: ${input} as ${name}`);
    this.served++;
    this.#enter({ name: 'engraving' });
    for (const stream of ['stdout', 'stderr'] as const) run[stream].add(Buffer.from(this.#startupOutput[stream].text));
    this.#output = run;
    const done = this.#messages.next('done').then(([code]) => ({ code: Number(code) }));
    const doneEarly = this.#messages.next('following-up').then(() => {
      run.followUp = trackFollowUp(run.followUpDir, Promise.race([done, this.#exit]), () => this.close('was stopped'));
      return { code: 0 };
    });
    this.#readyMessage = this.#messages.next('ready');
    const words = [slashed(startDir), homeOf(run), input, name].map(toScheme).join(' ');
    await this.#send(`(${words} ${run.config()})`);
    const died = this.#exit.then((exit) => (this.#gaveUp ? {} : exit));
    const exit = await whileWorking(Promise.race([doneEarly, done, died]), abort, () => this.close('was stopped'));
    this.#output = { stdout: new Capture(), stderr: new Capture() };
    if (abort.aborted) await this.close('was stopped');
    this.#enter({ name: run.followUp ? 'following-up' : 'checking' });
    void run.followUp?.then(() => this.#enter({ name: 'checking' }));
    return { exit, decision: this.#decide(run, exit) };
  }

  /** Ends the worker. During a score, this also ends the processes that it started. */
  async close(reason: string): Promise<void> {
    // A score may have started other programs, and ending them all takes longer.
    const endsTree = this.#state.name === 'engraving';
    this.#enter({ name: 'ended', reason });
    if (endsTree) this.#abort.abort();
    else if (!this.#abort.signal.aborted) (await this.#child.catch(() => undefined))?.kill();
    await this.#exit;
  }

  /** Nothing follows `ended`, so the first reason stays. */
  #enter(state: WorkerState): void {
    if (this.#state.name !== 'ended') this.#state = state;
  }

  #decide(run: Run, exit: Exit): Reuse {
    if (this.#state.name === 'ended') return { reuse: false, reason: this.#state.reason };
    if (!this.settings.takesSnapshot) return { reuse: false, reason: 'was its only one' };
    return mayReuse({
      exit,
      log: run.stderr.text.slice(this.#startupOutput.stderr.text.length),
      matchPhrase: run.phrases(),
      translations: new Map(run.events().all('phrase')),
      served: this.served,
    });
  }

  async #start(template: Run): Promise<Child> {
    const { lilypond } = template.score;
    const { invocation } = template;
    const { heap, takesSnapshot } = this.settings;
    const changesFolder = invocation.startDir !== invocation.workDir;
    const constants = [
      this.#messages.definition,
      `(define takes-snapshot? ${toScheme(takesSnapshot)})`,
      `(define changes-folder? ${toScheme(changesFolder)})`,
    ].join(' ');
    const hooksFile = join(scratchFolder(), 'hooks.scm');
    const code = [constants, ...WORKER_FILES].join('\n');
    writeFileSync(hooksFile, programOf({ usual: USUAL_FILES, added: template.hooks, code }));
    // LilyPond needs a file to start. A folder for -o makes it search the project, as a plain run does.
    const ending = [...(changesFolder ? ['-o', homeOf(template)] : []), 'warm-engine'];
    const words = [...template.words, ...ending];
    debug(`starting the warm engine: ${commandLine(words, lilypond.env)}`);
    const env = { ...lilypond.env, ...heap, MKLY_HOOKS: hooksFile };
    const child = await start(words, { cwd: invocation.startDir, env, detached: true }, this.#abort.signal);
    this.#messages.listen(
      child,
      (stream, text) => this.#output[stream].add(text),
      (message) => this.#onMessage(message),
    );
    void Promise.race([this.#readyMessage, child.exit]).then(() =>
      rmSync(dirname(hooksFile), { recursive: true, force: true }),
    );
    return child;
  }

  #onMessage([kind, ...words]: string[]): void {
    const { ghostscripts } = this.settings;
    if (kind === 'retire') {
      this.#enter({ name: 'ended', reason: words[0] ?? '' });
      this.#gaveUp = true;
    } else if (kind === 'ghostscript') {
      this.#ghostscript = words;
      ghostscripts.prepare(words);
    } else if (kind === 'convert') {
      void ghostscripts
        .convert(this.#ghostscript, words[0] ?? '', this.#abort.signal)
        .then((ok) => this.#send(ok ? 'y' : 'n'));
    }
  }

  async #send(text: string): Promise<void> {
    (await this.#child).streams.stdin?.write(text);
  }
}

/** The folder where an idle worker waits, so that it locks none of the user's. It always differs from `startDir`. */
function homeOf({ score, invocation }: Run): string {
  const home = real(dirname(score.lilypond.program));
  return slashed(home === real(invocation.startDir) ? dirname(home) : home);
}
