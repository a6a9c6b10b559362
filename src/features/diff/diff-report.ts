// Prints what has changed, in the order of the plan. The usual report prints the failures and warnings.
import { type Job, labelOf } from '../../core/plan/job.js';
import { ProgressLine } from '../../core/report/progress-line.js';
import { Report } from '../../core/report/report.js';
import { isLive, paint, say } from '../../core/report/terminal.js';
import type { Flags } from '../../core/request.js';
import { outputsOf, type Result } from '../../core/run/result.js';
import type { Listener } from '../../core/run/schedule.js';
import { shown } from '../../system/disk/paths.js';
import type { Kind } from './compare/compare-books.js';

const WIDEST_COLUMN = 48;
const TALLY = {
  content: 'changed',
  layout: 'laid out differently',
  new: 'new',
  same: 'the same',
  failed: 'failed',
  skipped: 'skipped',
};

export class DiffReport implements Listener {
  readonly #problems: Report;
  readonly #progress?: ProgressLine;
  readonly #showsChanges: boolean;

  constructor(jobs: readonly Job[], flags: Flags) {
    this.#problems = new Report(jobs, { ...flags, quiet: true });
    this.#showsChanges = !flags.quiet && !flags.json;
    if (this.#showsChanges && isLive) this.#progress = new ProgressLine(jobs.length);
  }

  started(job: Job): void {
    this.#progress?.started(job);
  }

  finished(result: Result): void {
    this.#progress?.finished(result.job);
    this.#problems.finished(result);
  }

  close(): void {
    this.#progress?.close();
  }

  summarise(results: readonly Result[]): void {
    this.#problems.summarise(results);
    if (!this.#showsChanges) return;
    for (const line of linesFor(results)) say(line);
    const counts = Object.entries(TALLY).flatMap(([outcome, words]) => {
      const { length } = results.filter((result) => outcomeOf(result) === outcome);
      return length > 0 ? `${length} ${words}` : [];
    });
    say(paint('bold', counts.join(', ')));
  }
}

function outcomeOf({ status, json }: Result): string | undefined {
  return status === 'ok' ? (json?.changes as { kind: Kind } | undefined)?.kind : status;
}

function linesFor(results: readonly Result[]): string[] {
  const rows = results.flatMap((result) => {
    const label = labelOf(result.job);
    const outcome = outcomeOf(result);
    if (outcome === 'layout') return { sign: '~', label, what: 'the same music, laid out differently', files: '' };
    if (outcome === 'new') return { sign: paint('green', '+'), label, what: 'new', files: '' };
    if (outcome !== 'content') return [];
    return {
      sign: paint('yellow', '≠'),
      label,
      what: result.summary ?? '',
      files: outputsOf(result).map(shown).join(', '),
    };
  });
  const widthOf = (texts: string[]): number => Math.min(WIDEST_COLUMN, Math.max(...texts.map(({ length }) => length)));
  const [labelWidth, whatWidth] = [widthOf(rows.map(({ label }) => label)), widthOf(rows.map(({ what }) => what))];
  return rows.map(({ sign, label, what, files }) =>
    `${sign} ${label.padEnd(labelWidth)}  ${what.padEnd(whatWidth)}  ${files}`.trimEnd(),
  );
}
