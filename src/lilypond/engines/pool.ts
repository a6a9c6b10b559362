import { isError } from '../../system/diagnostics.js';
import { groupBy } from '../../system/memoize.js';
import type { Exit } from '../../system/processes/start.js';
import { debug, warnOnce } from '../../system/wording/notices.js';
import { canBeWarm, isWarmProven, opensNamesWithColons } from '../installations/versions.js';
import { invocationOf } from '../invocation/invocation.js';
import { type Option, toArguments } from '../invocation/lilypond-options.js';
import type { Score } from '../invocation/score.js';
import { readLog } from '../log/read-log.js';
import { Ghostscripts } from './ghostscript.js';
import { largeHeap } from './heap.js';
import { plainEngine } from './plain.js';
import type { Engine, Run } from './run.js';
import { Worker } from './worker.js';

export interface EngineFlags {
  engine: 'auto' | 'plain' | 'warm';
  jobs: number;
  watch?: boolean;
}

/** Each holds about 300 MB. */
const MOST_IDLE = 8;
/** What a score leaks outside the heap is bounded by this. */
const MOST_SCORES = 300;

const READ_AT_START =
  /^(no-)?(job-count|log-file|separate-log|read-file|help|show-|debug-|verbose|gs-api|time-trace|gui|relative-includes)/;
const CONSTANT =
  /^\((define(-public)? [^\s()]+|ly:set-option ('[\w-]+|\(quote [\w-]+\))) ("([^"\\]|\\.)*"|[^\s()"]+)\)$/;

/** Whether an option does the same when LilyPond reads it once as when it reads it for each file. */
function isShareable({ name, value = '' }: Option): boolean {
  if (name === 'define-default') return !READ_AT_START.test(value);
  if (name === 'evaluate') return CONSTANT.test(value);
  return !['', 'jail', 'verbose', 'loglevel'].includes(name);
}

/** What is fixed when LilyPond starts, so what runs must have in common to share a worker. */
function startOf(score: Score, options: Option[]): string {
  const { startDir, workDir } = invocationOf(score);
  return JSON.stringify([score.lilypond.program, options, startDir !== workDir && startDir]);
}

/** Chooses the engine for each run, and keeps the workers of the warm one. */
export class EnginePool {
  /** The last used is the last. */
  #idle: { start: string; key: string; worker: Worker }[] = [];
  readonly #closing = new Set<Promise<void>>();
  readonly #ghostscripts = new Ghostscripts();
  /** The runs that are expected, by their starts. */
  #expected = new Map<string, unknown[]>();
  /** The starts with which a worker never got ready. */
  readonly #failed = new Set<string>();
  /** How many workers in a row have served only once. */
  #wasted = 0;
  /** How many runs share the memory. */
  #atOnce = 1;

  constructor(private readonly flags: EngineFlags) {}

  /** Makes ready for these scores, and ends the workers that they do not need. */
  expect(scores: readonly Score[]): void {
    const runs = scores.flatMap((score) => score.runs.map((options) => startOf(score, options)));
    this.#expected = groupBy(runs, (start) => [start]);
    this.#atOnce = Math.max(1, Math.min(runs.length, this.flags.jobs));
    this.#ghostscripts.most = this.#atOnce;
    this.#keepIdle(({ start }) => this.#expected.has(start));
  }

  async close(): Promise<void> {
    this.expect([]);
    await Promise.all([...this.#closing, this.#ghostscripts.close()]);
  }

  readonly engine: Engine = async (run, abort) => {
    const start = startOf(run.score, run.options);
    const objection = this.#objection(run.score, run.options);
    if (objection) this.#fallBack(objection);
    const heap = largeHeap(run.score, this.#atOnce);
    const exit = objection || this.#failed.has(start) ? undefined : await this.#runWarm(start, heap, run, abort);
    return exit ?? plainEngine(heap)(run, abort);
  };

  async #runWarm(start: string, heap: Record<string, string>, run: Run, abort: AbortSignal): Promise<Exit | undefined> {
    // A function action may have changed the environment.
    const key = JSON.stringify([start, run.hooks, process.env]);
    const hire = (): Worker => new Worker(run, { heap, isReused: this.#pays(start), ghostscripts: this.#ghostscripts });
    const known = this.#idle.findLast((each) => each.key === key);
    this.#idle = this.#idle.filter((each) => each !== known);
    const worker = known?.worker ?? hire();
    if (!(await worker.isReady(abort))) {
      if (worker.served === 1) this.#wasted++;
      const closed = this.#retire(worker, '');
      if (abort.aborted) await closed;
      abort.throwIfAborted();
      if (worker.served > 0 || known) return this.#runWarm(start, heap, run, abort);
      this.#failed.add(start);
      this.#fallBack(`the warm engine ended: ${worker.reason || 'it said nothing'}`);
      return undefined;
    }
    // A save may stop this run, or the score may retire its worker.
    const needsSpare = this.flags.watch && !this.#idle.some((each) => each.key === key && !each.worker.reason);
    if (needsSpare && worker.served + Number(known !== undefined) > 0)
      this.#idle.unshift({ start, key, worker: hire() });
    const exit = await worker.run(run, abort);
    const doubt = worker.settings.isReused ? (worker.reason ?? doubtIn(run, exit, worker)) : '';
    if (worker.served > 1) this.#wasted = 0;
    else if (doubt !== undefined) this.#wasted++;
    if (doubt !== undefined) void this.#retire(worker, doubt);
    else this.#idle.push({ start, key, worker });
    if (doubt !== undefined && this.flags.watch && !known && !abort.aborted)
      this.#idle.push({ start, key, worker: hire() });
    this.#keepIdle((_, index) => this.#idle.length - index <= Math.max(MOST_IDLE, this.flags.jobs));
    return exit;
  }

  /** A snapshot takes as long as two tunes. Where score after score retires its worker, one is seldom tried. */
  #pays(start: string): boolean {
    const isWorthATry = this.#wasted % 12 < 2;
    return this.flags.watch || (isWorthATry && (this.#expected.get(start)?.length ?? 0) > this.flags.jobs);
  }

  #keepIdle(test: (idle: { start: string }, index: number) => boolean): void {
    const kept = this.#idle.filter(test);
    for (const { worker } of this.#idle.filter((each) => !kept.includes(each))) void this.#retire(worker, '');
    this.#idle = kept;
  }

  #retire(worker: Worker, doubt: string): Promise<void> {
    const why = worker.reason ?? doubt;
    if (why && worker.served > 0) debug(`a worker retires, since its score ${why}`);
    const closed: Promise<void> = worker.close(doubt).then(() => void this.#closing.delete(closed));
    this.#closing.add(closed);
    return closed;
  }

  #objection({ lilypond: { version }, dir, workDir }: Score, options: Option[]): string | undefined {
    if (this.flags.engine === 'plain') return 'it was asked for';
    if (!canBeWarm(version)) return `the Guile of LilyPond ${version} is too old for the warm one`;
    // A worker's later scores are opened by their full names.
    if (!workDir && dir.includes(':', 2) && !opensNamesWithColons(version)) return "the folder's path holds a colon";
    const odd = options.find((option) => !isShareable(option));
    if (odd) return `the warm engine cannot honour "${toArguments([odd]).join(' ')}"`;
    if (this.flags.engine === 'warm' || isWarmProven(version)) return undefined;
    return `the warm engine is not proven on LilyPond ${version ?? 'of unknown version'}`;
  }

  #fallBack(why: string): void {
    const tell = this.flags.engine === 'warm' ? warnOnce : debug;
    tell(`using the plain engine: ${why}`);
  }
}

/** An error may leave C++ halfway. LilyPond, Guile and Pango give some warnings once, and none of those has a place. */
function doubtIn({ stderr, phrases }: Run, exit: Exit, worker: Worker): string | undefined {
  const { diagnostics } = readLog(stderr.text, phrases());
  if (exit.code !== 0 || diagnostics.some(isError)) return 'failed';
  const isOnce = diagnostics.some(({ line }) => !line) || /deprecated|WARNING|Fontconfig/.test(stderr.text);
  if (isOnce) return 'got a warning that may be given only once';
  return worker.served < MOST_SCORES ? undefined : `was its ${MOST_SCORES}th`;
}
