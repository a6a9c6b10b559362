import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { shown, slashed, stem } from '../../system/disk/paths.js';
import { type Scratch, scratchRoot } from '../../system/disk/scratch.js';
import { once } from '../../system/memoize.js';
import { Capture } from '../../system/processes/capture.js';
import type { Exit } from '../../system/processes/start.js';
import { debug, isDebugging } from '../../system/wording/notices.js';
import { isNewerThanKnown } from '../installations/versions.js';
import { type Invocation, invocationOf, plainCommand } from '../invocation/invocation.js';
import { type Option, toArguments } from '../invocation/lilypond-options.js';
import { entryOf, type Score } from '../invocation/score.js';
import { INFO, levelAskedFor, WARNINGS, withLevel } from '../invocation/verbosity.js';
import { PHRASES, phraseMatcher } from '../log/phrases.js';
import { Events } from '../scheme/events.js';
import type { Hooks } from '../scheme/hooks.js';
import { argumentsToLoad, PROGRESS } from '../scheme/loader.js';
import { toScheme } from '../scheme/to-scheme.js';
import type { FollowUpFiles } from './follow-up.js';

/** A way of running LilyPond. After an abort, the promise settles once the run's processes have exited. */
export type Engine = (run: Run, abort: AbortSignal) => Promise<Exit>;

export interface RunSettings {
  scratch: Scratch;
  /** Called regularly with the stage that a long run has reached. */
  onProgress?: (stage: string) => void;
  /** Whether LilyPond is kept running between builds, with the list of fonts that it started with. */
  outlivesBuild?: boolean;
  /** Called with each chunk of the log as it arrives. */
  onLog?: (chunk: Buffer) => void;
}

/** The `Library.weight` of a few hundred bars. A lighter score runs without the garbage collector. */
const SHORT_SCORE_WEIGHT = 30_000;
const PROGRESS_MS = 250;

let runCount = 0;

/** One run of LilyPond on a score, and its results. */
export class Run {
  readonly invocation: Invocation;
  readonly logLevel: number;
  readonly stagingDir: string;
  readonly tempDir: string;
  /** It outlasts the other two folders, and exists only during a follow-up. */
  readonly followUpDir = slashed(join(scratchRoot('temp'), `follow-up-${++runCount}`));
  readonly stdout = new Capture();
  readonly stderr: Capture;
  readonly began = Date.now();
  exit: Exit = {};
  /** Present if LilyPond has gone on to the score's follow-up. */
  followUp?: Promise<FollowUpFiles>;
  /** Call `events` and `phrases` only after LilyPond is done, since they cache their results. */
  readonly events = once(() => new Events(this.tempDir));
  readonly phrases = once(() => phraseMatcher(new Map(this.events().all('phrase'))));

  constructor(
    readonly score: Score,
    readonly options: Option[],
    readonly settings: RunSettings,
  ) {
    this.invocation = invocationOf(score);
    // The verdict needs every error and warning, however little of the log the user wants.
    this.logLevel = Math.max(levelAskedFor(options), isDebugging() ? INFO : WARNINGS);
    this.stagingDir = slashed(mkdtempSync(join(settings.scratch.staging, 'run')));
    this.tempDir = slashed(mkdtempSync(join(settings.scratch.temp, 'run')));
    this.stderr = new Capture(settings.onLog);
  }

  /** The start of LilyPond's command line. */
  get words(): string[] {
    return [
      this.score.lilypond.program,
      ...argumentsToLoad(this.hooks),
      ...toArguments(withLevel(this.options, this.logLevel)),
    ];
  }

  /** Those beyond the usual ones. */
  get hooks(): readonly Hooks[] {
    return this.#showsProgress ? [PROGRESS, ...this.score.hooks] : this.score.hooks;
  }

  get #isBrief(): boolean {
    return this.score.hooks.some(({ isBrief }) => isBrief);
  }

  get #showsProgress(): boolean {
    return this.settings.onProgress !== undefined && !this.#isBrief;
  }

  async on(engine: Engine, abort: AbortSignal): Promise<Run> {
    const onProgress = this.#showsProgress ? this.settings.onProgress : undefined;
    const ticker = onProgress && setInterval(() => onProgress(stageOf(new Events(this.tempDir))), PROGRESS_MS);
    this.exit = await engine(this, abort).finally(() => clearInterval(ticker));
    debug(`log of ${shown(entryOf(this.score).file)}:\n${this.stderr.text.trimEnd()}`);
    for (const [why] of this.events().all('unloaded')) debug(`a hook could not be loaded: ${why}`);
    return this;
  }

  /** The run configuration for the hooks, as a Scheme list. Paths are absolute, with forward slashes. */
  config(): string {
    const { score, invocation, stagingDir, tempDir } = this;
    // The score sees the plain command line, not the one with mkly's hooks.
    const commandLine = plainCommand(score.lilypond, this.options, invocation);
    const code = commandLine.filter((_, index) => commandLine[index - 1] === '-e');
    const fields = {
      input: slashed(entryOf(score).file),
      projectDir: slashed(score.dir),
      rootDir: slashed(score.rootDir),
      plainSearchPath: score.plainSearchPath?.map(slashed) ?? false,
      inputName: stem(score.input),
      outputName: invocation.name,
      workDir: slashed(invocation.workDir),
      stagingDir,
      tempDir,
      followUpDir: this.followUpDir,
      commandLine,
      commandLineCode: `(begin ${code.map((each) => `${each} `).join('')})`,
      phrases: [...Object.values(PHRASES).flat(), ...score.hooks.flatMap(({ phrases = [] }) => phrases)],
      paper: score.paperInName ?? false,
      // On an untested series, a check could misfire.
      checksPages: !isNewerThanKnown(score.lilypond.version),
      isShort: this.#isBrief || score.catalogue.library.weight(entryOf(score)) < SHORT_SCORE_WEIGHT,
    };
    const parameters = score.hooks.flatMap((hooks) => Object.entries(hooks.parameters ?? {}));
    return toScheme([...Object.entries(fields), ...parameters]);
  }
}

function stageOf(events: Events): string {
  const [stage = 'reading', movement, bar] = events.last('stage') ?? [];
  return stage === 'bar' ? `movement ${movement}, bar ${bar}` : stage;
}
