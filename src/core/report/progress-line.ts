import { notices } from '../../system/wording/notices.js';
import { hasTerminal, type Job, labelOf } from '../plan/job.js';
import { asSeconds, setStatus } from './terminal.js';

const REDRAW_MS = 100;
/** From then on, a job shows how far it is. */
const LONG_SECONDS = 2;

/** The line at the bottom of a terminal that shows the jobs under way. */
export class ProgressLine {
  readonly #startTimes = new Map<Job, number>();
  readonly #stages = new Map<string, string>();
  readonly #ticker = setInterval(() => this.#draw(), REDRAW_MS).unref();
  #done = 0;

  constructor(private readonly total: number) {
    notices.on('progress', this.#recordStage);
  }

  started(job: Job): void {
    this.#startTimes.set(job, performance.now());
    this.#draw();
  }

  finished(job: Job): void {
    this.#startTimes.delete(job);
    this.#done++;
    this.#draw();
  }

  close(): void {
    clearInterval(this.#ticker);
    notices.off('progress', this.#recordStage);
    setStatus('');
  }

  readonly #recordStage = (jobId: string, stage: string): void => {
    this.#stages.set(jobId, stage);
  };

  #draw(): void {
    const running = [...this.#startTimes];
    const isHidden = running.length === 0 || running.some(([job]) => hasTerminal(job));
    const jobs = running.map(([job, began]) => this.#describe(job, (performance.now() - began) / 1000));
    setStatus(isHidden ? '' : `[${this.#done}/${this.total}] ${jobs.join(', ')}`);
  }

  #describe(job: Job, seconds: number): string {
    const stage = seconds > LONG_SECONDS && this.#stages.get(job.id);
    return `${labelOf(job)} ${asSeconds(seconds)}${stage ? ` (${stage})` : ''}`;
  }
}
