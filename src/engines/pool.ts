import type { Installation } from '../installations/installation.js';
import { canBeWarm, isTiedToStartFolder, isWarmProven } from '../installations/versions.js';
import { invocationOf, type Score } from '../invocation/invocation.js';
import { type Option, toArguments } from '../invocation/lilypond-options.js';
import { debug, warnOnce } from '../wording/notices.js';
import type { Engine } from './engine.js';
import { largeHeap } from './heap.js';
import { plainEngine } from './plain.js';
import { WarmEngine } from './warm.js';

export type EngineChoice = 'auto' | 'plain' | 'warm';

/** What is fixed when LilyPond starts, so what runs must have in common to share a warm engine. */
export interface Start {
  lilypond: Installation;
  options: Option[];
  /** Whether LilyPond leaves the project for the output folder, which puts the project first on its search path. */
  leavesProject: boolean;
  /** That project, if this LilyPond cannot change it afterwards. */
  dir?: string;
}

export function startOf(score: Score, options: Option[]): Start {
  const { startDir, workDir } = invocationOf(score);
  const { lilypond } = score;
  const leavesProject = startDir !== workDir;
  return {
    lilypond,
    options,
    leavesProject,
    dir: leavesProject && isTiedToStartFolder(lilypond.version) ? startDir : undefined,
  };
}

/** Each one holds about 140 MB. */
const MOST_WARM = 8;

const READ_AT_START =
  /^(no-)?(job-count|log-file|separate-log|read-file|help|show-|debug-|verbose|gs-api|time-trace|gui)/;
const CONSTANT =
  /^\((define(-public)? [^\s()]+|ly:set-option ('[\w-]+|\(quote [\w-]+\))) ("([^"\\]|\\.)*"|[^\s()"]+)\)$/;

/** Whether an option does the same when LilyPond reads it once as when it reads it for each file. */
function isShareable({ name, value = '' }: Option): boolean {
  if (name === 'define-default') return !READ_AT_START.test(value);
  if (name === 'evaluate') return CONSTANT.test(value);
  return !['', 'jail', 'verbose', 'loglevel'].includes(name);
}

const keyOf = ({ lilypond, options, leavesProject, dir }: Start): string =>
  JSON.stringify([lilypond.program, options, leavesProject, dir]);

/** Chooses the engine for each run, and keeps the warm ones. */
export class EnginePool {
  /** The engines for each warm start: several, if a function action changes the environment. */
  #warm = new Map<string, Map<string, WarmEngine>>();

  /** How many runs share the memory. */
  #atOnce = 1;

  constructor(private readonly flags: { engine: EngineChoice; jobs: number; watch: boolean }) {}

  /** Makes ready for these runs, and ends the engines that they do not need. */
  async expect(runs: readonly Start[]): Promise<void> {
    const groups = new Map<string, { start: Start; count: number }>();
    for (const start of runs) {
      const group = groups.get(keyOf(start)) ?? { start, count: 0 };
      group.count++;
      groups.set(keyOf(start), group);
    }
    this.#atOnce = Math.max(1, Math.min(runs.length, this.flags.jobs));
    const old = this.#warm;
    this.#warm = new Map();
    for (const [key, { start, count }] of [...groups].sort(([, a], [, b]) => b.count - a.count)) {
      const objection = this.#objection(start, count);
      if (objection) this.#fallBack(objection);
      else this.#warm.set(key, old.get(key) ?? new Map());
    }
    const unneeded = [...old].flatMap(([key, engines]) => (this.#warm.has(key) ? [] : [...engines.values()]));
    await Promise.all(unneeded.map((engine) => engine.close()));
  }

  choose(start: Start): Engine {
    const engines = this.#warm.get(keyOf(start));
    return async (run, abort) => {
      const heap = largeHeap(run, this.#atOnce);
      const key = JSON.stringify([run.options, process.env]);
      if (engines?.get(key)?.crashed) engines.delete(key);
      if (engines && !engines.has(key) && engines.size < MOST_WARM) {
        engines.set(key, new WarmEngine(run, start.dir ?? '/', heap, (why) => this.#fallBack(why)));
      }
      return (await engines?.get(key)?.run(run, abort)) ?? plainEngine(heap)(run, abort);
    };
  }

  #objection({ lilypond: { version }, options }: Start, count: number): string | undefined {
    if (this.flags.engine === 'plain') return 'it was asked for';
    if (process.platform === 'win32') return 'this system has no fork';
    if (!canBeWarm(version)) return `the Guile of LilyPond ${version} is too old for the warm one`;
    const odd = options.find((option) => !isShareable(option));
    if (odd) return `the warm engine cannot honour "${toArguments([odd]).join(' ')}"`;
    if (this.#warm.size >= MOST_WARM) return `${MOST_WARM} warm engines with other arguments are enough`;
    if (this.flags.engine === 'warm') return undefined;
    if (process.platform !== 'linux') return 'the warm engine is proven only on Linux';
    // Up to that many, plain ones all start at once.
    if (count <= this.flags.jobs && !this.flags.watch)
      return `a warm start does not pay for ${count} with these arguments`;
    return isWarmProven(version)
      ? undefined
      : `the warm engine is not proven on LilyPond ${version ?? 'of unknown version'}`;
  }

  #fallBack(why: string): void {
    const tell = this.flags.engine === 'warm' ? warnOnce : debug;
    tell(`using the plain engine: ${why}`);
  }
}
