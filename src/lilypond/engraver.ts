import { writeFileSync } from 'node:fs';
import { type EngineFlags, EnginePool } from './engines/pool.js';
import { Run, type RunSettings } from './engines/run.js';
import { canBeWarm } from './installations/versions.js';
import type { Score } from './invocation/score.js';
import { runUntilSure } from './retries.js';
import { overwrittenBooks } from './verdict/engraved-files.js';
import type { Verdict } from './verdict/verdict.js';

/** Engraves scores, each as if it were the only one. */
export class Engraver {
  /** Hears, after each run, of the files that the score wrote through its own Scheme. */
  onScoreWrote?: (file: string) => void;
  /** The log files that this build has begun. */
  readonly #startedLogs = new Set<string>();
  readonly #pool: EnginePool;

  constructor(private readonly flags: EngineFlags) {
    this.#pool = new EnginePool(flags);
  }

  /** Begins a build of these scores. */
  expect(scores: readonly Score[]): void {
    this.#pool.expect(scores);
    this.#startedLogs.clear();
  }

  /** The runs of a score all say the same of it, so the one that failed, or else the first, speaks for them. */
  async engrave(score: Score, settings: RunSettings, abort: AbortSignal): Promise<Verdict> {
    const verdicts: Verdict[] = [];
    const { watch, engine } = this.flags;
    const outlivesBuild = watch && engine !== 'plain' && canBeWarm(score.lilypond.version);
    for (const options of score.runs) {
      const verdict = await runUntilSure(
        this.#pool.engine,
        new Run(score, options, { ...settings, outlivesBuild }),
        abort,
      );
      const { status, diagnostics, files, wrote, log } = verdict;
      for (const file of wrote) this.onScoreWrote?.(file);
      abort.throwIfAborted();
      diagnostics.push(...overwrittenBooks(files));
      verdicts.push(verdict);
      if (log) {
        writeFileSync(log.file, log.text, { flag: this.#startedLogs.has(log.file) ? 'a' : 'w' });
        this.#startedLogs.add(log.file);
      }
      if (status !== 'engraved') break;
    }
    const representative = verdicts.find(({ status }) => status === 'failed') ?? (verdicts[0] as Verdict);
    return { ...representative, files: verdicts.flatMap(({ files }) => files) };
  }

  close(): Promise<void> {
    return this.#pool.close();
  }
}
