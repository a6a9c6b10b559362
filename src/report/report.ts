import { shown } from '../disk/paths.js';
import { hasTerminal, type Job, labelOf } from '../plan/job.js';
import type { Result } from '../run/result.js';
import type { Listener } from '../run/schedule.js';
import { type Diagnostic, isError } from '../verdict/read-log.js';
import { some } from '../wording/errors.js';
import { notices } from '../wording/notices.js';
import { annotation, isGitHub } from './github.js';
import { resultsAsJson } from './json.js';
import { complain, isLive, paint, say, sayVerbatim, setStatus } from './terminal.js';

const MOST_DIAGNOSTICS = 40;
/** From then on, a job shows how far it is. */
const LONG_SECONDS = 2;

/** Tells of one build as it goes. A job's lines are printed together, when it ends. */
export class Report implements Listener {
  readonly #began = performance.now();
  readonly #running = new Map<Job, number>();
  readonly #width: number;
  readonly #talks: boolean;
  /** The diagnostics shown so far, each with the job that it was shown for. */
  readonly #shown = new Map<string, Job>();
  /** The jobs that failed on nothing but another job's errors. */
  readonly #alsoBroken = new Map<Job, Job[]>();
  readonly #stages = new Map<string, string>();
  readonly #noteStage = (jobId: string, stage: string): void => void this.#stages.set(jobId, stage);
  #ticker?: NodeJS.Timeout;
  #done = 0;
  #closed = false;

  constructor(
    private readonly jobs: readonly Job[],
    private readonly flags: { quiet: boolean; json: boolean },
  ) {
    this.#talks = !flags.quiet && !flags.json;
    this.#width = Math.min(
      32,
      jobs.reduce((most, job) => Math.max(most, labelOf(job).length), 0),
    );
    if (!this.#talks || !isLive) return;
    this.#ticker = setInterval(() => this.#showProgress(), 100).unref();
    notices.on('progress', this.#noteStage);
  }

  started(job: Job): void {
    this.#running.set(job, performance.now());
    this.#showProgress();
  }

  finished(result: Result): void {
    this.#running.delete(result.job);
    this.#done++;
    if (!this.#closed && result.status !== 'skipped' && !result.excerpt?.isAbsent) this.#tell(result);
    this.#showProgress();
  }

  /** Says no more. */
  close(): void {
    clearInterval(this.#ticker);
    notices.off('progress', this.#noteStage);
    if (!this.#closed) setStatus('');
    this.#closed = true;
  }

  summarise(results: readonly Result[]): void {
    this.close();
    for (const [first, others] of this.#alsoBroken) {
      complain(`${cross()} The error in ${labelOf(first)} also broke ${some(others.map(labelOf), 100)}.`);
    }
    if (this.flags.json) sayVerbatim(resultsAsJson(results));
    if (!this.#talks) return;
    const count = (test: (result: Result) => boolean | undefined, word: string): string[] => {
      const { length } = results.filter(test);
      return length > 0 ? [`${length} ${word}`] : [];
    };
    const counts = [
      ...count(
        ({ job, status, kept, excerpt }) => status === 'ok' && !kept && job.kind !== 'cleaning' && !excerpt?.isAbsent,
        'built',
      ),
      ...count(({ status, kept }) => status === 'ok' && kept, 'unchanged'),
      ...count(({ status }) => status === 'failed', 'failed'),
      ...count(({ status }) => status === 'skipped', 'skipped'),
    ];
    const outcome = counts.join(', ') || (results.length > 0 ? 'Cleaned' : 'Nothing to do');
    say(paint('bold', `${outcome} in ${duration((performance.now() - this.#began) / 1000)}`));
  }

  #tell({ job, status, seconds, outputs, diagnostics, printed, summary, excerpt, salvaged = [], kept }: Result): void {
    const label = labelOf(job).padEnd(this.#width);
    const earlier = diagnostics.map((diagnostic) => this.#shown.get(keyOf(diagnostic)));
    const fresh = diagnostics.filter(
      (diagnostic) => !this.#shown.has(keyOf(diagnostic)) && this.#shown.set(keyOf(diagnostic), job),
    );
    const first = fresh.some(isError)
      ? undefined
      : earlier.find((other, index) => other && isError(diagnostics[index]));
    if (status === 'failed' && first) {
      this.#alsoBroken.set(first, [...(this.#alsoBroken.get(first) ?? []), job]);
    } else if (status === 'failed') {
      const pages = salvaged.length > 0 ? `; what it engraved is in ${some(salvaged.map(shown), 2)}` : '';
      complain(`${cross()} ${label}  failed after ${[duration(seconds), summary].filter(Boolean).join(' ')}${pages}`);
    } else if (this.#talks && (!kept || fresh.length > 0)) {
      const columns = [
        label,
        some(outputs.map(shown), 6),
        excerpt?.description,
        summary,
        paint('dim', duration(seconds)),
      ];
      say(`${paint('green', '✓')} ${columns.filter(Boolean).join('  ')}`);
    }
    if (printed && status === 'failed') complain(printed);
    else if (printed && !kept && !this.flags.quiet) (this.#talks ? say : complain)(printed);
    // Errors are never crowded out by warnings.
    const few = fresh.length > MOST_DIAGNOSTICS ? fresh.toSorted((a, b) => +isError(b) - +isError(a)) : fresh;
    for (const diagnostic of few.slice(0, MOST_DIAGNOSTICS)) {
      complain(describe(diagnostic, job));
      if (isGitHub) sayVerbatim(annotation(diagnostic, labelOf(job)), this.flags.json ? process.stderr : undefined);
    }
    if (few.length > MOST_DIAGNOSTICS) complain(`… and ${few.length - MOST_DIAGNOSTICS} more, which --json lists.`);
  }

  #showProgress(): void {
    if (!this.#ticker || this.#closed) return;
    const running = [...this.#running];
    const times = running.map(([job, since]) => {
      const seconds = (performance.now() - since) / 1000;
      const stage = seconds > LONG_SECONDS && this.#stages.get(job.id);
      return `${labelOf(job)} ${duration(seconds)}${stage ? ` (${stage})` : ''}`;
    });
    const hidden = running.length === 0 || running.some(([job]) => hasTerminal(job));
    setStatus(hidden ? '' : `[${this.#done}/${this.jobs.length}] ${times.join(', ')}`);
  }
}

const cross = (): string => paint('red', '✗', process.stderr);
const duration = (seconds: number): string => `${seconds.toFixed(1)} s`;
const keyOf = ({ severity, file, line, column, message }: Diagnostic): string =>
  [severity, file, line, column, message].join();

function describe({ severity, file, line, column, message, detail, mend }: Diagnostic, job: Job): string {
  const place = file ? [shown(file), line, column].filter(Boolean).join(':') : labelOf(job);
  const kind = paint(severity === 'error' ? 'red' : 'yellow', `${severity}:`, process.stderr);
  const below = [detail?.trimEnd(), mend].filter(Boolean).join('\n');
  const first = `${paint('bold', `${place}:`, process.stderr)} ${kind} ${message}`;
  return below ? `${first}\n${below.replace(/^(?=.)/gm, '  ')}` : first;
}
