import { writeFileSync } from 'node:fs';
import { type EngineFlags, EnginePool } from './engines/pool.js';
import { Run, type RunSettings } from './engines/run.js';
import { canBeWarm } from './installations/versions.js';
import type { Score } from './invocation/score.js';
import { runUntilSure } from './retries.js';
import { overwrittenLyBooks } from './verdict/engraved-files.js';
import type { Verdict } from './verdict/verdict.js';

/** Engraves scores, so that none can affect another. */
export class Engraver {
  /** Called after each run, for each file that the score wrote through its own Scheme. */
  onScoreWrote?: (file: string) => void;
  /** The log files that this build has written to. Later runs append to them. */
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

  /**
   * A score may need several runs, whose messages are alike. Returns the failed or else the first verdict, with the
   * files of all.
   */
  async engrave(score: Score, settings: RunSettings, abort: AbortSignal): Promise<Verdict> {
    const verdicts: Verdict[] = [];
    const { staysResident, engine } = this.flags;
    const outlivesBuild = staysResident && engine !== 'plain' && canBeWarm(score.lilypond.version);
    for (const options of score.runs) {
      const verdict = await runUntilSure(
        this.#pool.engine,
        new Run(score, options, { ...settings, outlivesBuild }),
        abort,
      );
      const { status, diagnostics, files, wrote, log } = verdict;
      for (const file of wrote) this.onScoreWrote?.(file);
      abort.throwIfAborted();
      diagnostics.push(...overwrittenLyBooks(files));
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
