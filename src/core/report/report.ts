import { isLilyPondsOwn } from '../../lilypond/index.js';
import { type Diagnostic, isError } from '../../system/diagnostics.js';
import { shown } from '../../system/disk/paths.js';
import { count, some } from '../../system/wording/errors.js';
import { keepsFilesAside } from '../extension.js';
import { type Job, labelOf } from '../plan/job.js';
import { fragmentsAmong, outputsOf, type Result } from '../run/result.js';
import type { Listener } from '../run/schedule.js';
import { printDiagnostics, withinLimit } from './diagnostics.js';
import { resultsAsJson } from './json.js';
import { ProgressLine } from './progress-line.js';
import { asSeconds, complain, isLive, paint, say, sayVerbatim } from './terminal.js';

const WIDEST_LABEL = 32;
const MOST_REPEATS = 3;
/** LilyPond's first error is among this many, since one hint may come before it. */
const LEADING_ERRORS = 2;

/** Prints the progress and results of one build. A job's lines are printed together, when it ends. */
export class Report implements Listener {
  readonly #began = performance.now();
  readonly #labelWidth: number;
  readonly #showsSuccess: boolean;
  /** The diagnostics shown so far, each with the job that it was shown for. */
  readonly #shown = new Map<string, Job>();
  /** Those of them that were only counted, for lack of room. */
  readonly #cutOff = new Set<string>();
  /** The jobs that failed on nothing but another job's errors. */
  readonly #alsoBroken = new Map<Job, Job[]>();
  /** How often each of the warnings that many jobs have in common was given. */
  readonly #repeats = new Map<string, number>();
  #progress?: ProgressLine;
  #closed = false;

  constructor(
    jobs: readonly Job[],
    private readonly flags: { quiet?: boolean; json?: boolean },
  ) {
    const longest = jobs.reduce((most, job) => Math.max(most, labelOf(job).length), 0);
    this.#labelWidth = Math.min(longest, WIDEST_LABEL);
    this.#showsSuccess = !flags.quiet && !flags.json;
    if (this.#showsSuccess && isLive) this.#progress = new ProgressLine(jobs.length);
  }

  started(job: Job): void {
    this.#progress?.started(job);
  }

  finished(result: Result): void {
    this.#progress?.finished(result.job);
    if (!this.#closed && (result.status === 'ok' || result.status === 'failed')) this.#print(result);
  }

  /** After this, it prints nothing more. */
  close(): void {
    this.#progress?.close();
    this.#progress = undefined;
    this.#closed = true;
  }

  summarise(results: readonly Result[]): void {
    this.close();
    for (const [first, others] of this.#alsoBroken) {
      complain(`${cross()} The error in ${labelOf(first)} also broke ${some(others.map(labelOf), 100)}.`);
    }
    for (const [message, times] of [...this.#repeats].filter(([, times]) => times > MOST_REPEATS)) {
      complain(`… and in ${count(times - MOST_REPEATS, 'more place')}, which --json lists: ${message}`);
    }
    if (this.flags.json) sayVerbatim(resultsAsJson(results));
    const seconds = (performance.now() - this.#began) / 1000;
    if (this.#showsSuccess) say(paint('bold', `${tallyOf(results)} in ${asSeconds(seconds)}`) + fragmentsLine(results));
  }

  #print(result: Result): void {
    const { job, diagnostics, printed, kept } = result;
    const fresh = this.#takeUnshown(diagnostics, job);
    const firstError = diagnostics.find(isError);
    const culprit = firstError && !fresh.some(isError) ? this.#shown.get(keyOf(firstError)) : undefined;
    const label = labelOf(job).padEnd(this.#labelWidth);
    if (result.status === 'failed') {
      if (culprit) this.#noteAlsoBroken(culprit, job);
      else complain(failureLine(label, result));
      if (printed) complain(printed);
    } else {
      if (this.#showsSuccess && (!kept || fresh.length > 0)) say(successLine(label, result));
      const print = this.flags.json ? complain : say;
      if (printed && !kept && !this.flags.quiet) print(printed);
    }
    printDiagnostics(fresh, job, this.flags.json);
  }

  #noteAlsoBroken(culprit: Job, job: Job): void {
    const isSameScore = job.trialId === culprit.id || culprit.trialId === job.id;
    if (!isSameScore) this.#alsoBroken.set(culprit, [...(this.#alsoBroken.get(culprit) ?? []), job]);
  }

  #takeUnshown(diagnostics: readonly Diagnostic[], job: Job): Diagnostic[] {
    const leading = diagnostics.filter(isError).slice(0, LEADING_ERRORS);
    const fresh: Diagnostic[] = [];
    for (const diagnostic of diagnostics) {
      const key = keyOf(diagnostic);
      const shownFor = this.#shown.get(key);
      const isAnothersLookalike = shownFor !== job && !canBeShared(diagnostic);
      const mustBePrinted = leading.includes(diagnostic) && this.#cutOff.delete(key);
      if (shownFor && !isAnothersLookalike && !mustBePrinted) continue;
      this.#shown.set(key, job);
      const times = (this.#repeats.get(diagnostic.message) ?? 0) + 1;
      if (diagnostic.isCommon) this.#repeats.set(diagnostic.message, times);
      if (times <= MOST_REPEATS) fresh.push(diagnostic);
    }
    const printed = new Set(withinLimit(fresh));
    for (const diagnostic of fresh.filter((each) => !printed.has(each))) this.#cutOff.add(keyOf(diagnostic));
    return fresh;
  }
}

const cross = (): string => paint('red', '✗', process.stderr);
const keyOf = ({ severity, file, line, column, message }: Diagnostic): string =>
  [severity, file, line, column, message].join();

/** Two jobs share an error only if it is at the same place in the user's files. The same text is not enough. */
const canBeShared = (diagnostic: Diagnostic): boolean =>
  !isError(diagnostic) || (diagnostic.file !== undefined && !isLilyPondsOwn(diagnostic.file));

function successLine(label: string, result: Result): string {
  const { job, summary, seconds } = result;
  const outputs = job.kind === 'engraving' && keepsFilesAside(job) ? [] : outputsOf(result);
  const columns = [label, some(outputs.map(shown), 6), summary, paint('dim', asSeconds(seconds))];
  return `${paint('green', '✓')} ${columns.filter(Boolean).join('  ')}`;
}

function failureLine(label: string, { seconds, summary, salvaged }: Result & { status: 'failed' }): string {
  const how = summary ? ` ${summary}` : '';
  const pages = salvaged.length > 0 ? `; what it engraved is in ${some(salvaged.map(shown), 2)}` : '';
  return `${cross()} ${label}  failed after ${asSeconds(seconds)}${how}${pages}`;
}

/** A score and its trial count as one. The trial's result stands only if it stopped the score. */
function onePerScore(results: readonly Result[]): Result[] {
  const uncounted = new Set<string>();
  for (const { job, status } of results) {
    if (job.trialId) uncounted.add(status === 'skipped' ? job.id : job.trialId);
  }
  return results.filter(({ job }) => !uncounted.has(job.id));
}

function tallyOf(results: readonly Result[]): string {
  const words = onePerScore(results).map(wordFor);
  const counts = ['built', 'unchanged', 'failed', 'skipped']
    .filter((word) => words.includes(word))
    .map((word) => `${words.filter((each) => each === word).length} ${word}`);
  return counts.join(', ') || (results.length > 0 ? 'Cleaned' : 'Nothing to do');
}

function fragmentsLine(results: readonly Result[]): string {
  const fragments = [...new Set(fragmentsAmong(results).map(labelOf))];
  const kind = fragments.length > 1 ? 'pieces of other scores' : 'a piece of another score';
  return fragments.length > 0 ? `; ${fragments.length} left out as ${kind}: ${some(fragments, 5)}` : '';
}

function wordFor({ job, status, kept }: Result): string | undefined {
  if (status !== 'ok') return status;
  if (kept) return 'unchanged';
  return job.kind === 'cleaning' ? undefined : 'built';
}
