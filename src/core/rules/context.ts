import { AsyncLocalStorage } from 'node:async_hooks';
import { mkdirSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import type { Context, Settings, Words } from '../../api.js';
import { FolderCache } from '../../system/disk/folder-cache.js';
import { expandHome, expandHomeUnlessIn } from '../../system/disk/home.js';
import { relativeTo, statOf, stem } from '../../system/disk/paths.js';
import { quoteFor } from '../../system/processes/quoting.js';
import { UserError } from '../../system/wording/errors.js';
import { EngravingAction } from './actions.js';
import { optionsWithHome } from './home-paths.js';
import type { Choices } from './workspace.js';

interface RunningAction {
  exec(words: string[]): Promise<void>;
  /** Absolute. */
  built: string[];
}

/** What the helpers need to know of the function action that calls them. */
export const action = new AsyncLocalStorage<RunningAction>();

function runningAction(helper: string): RunningAction {
  const running = action.getStore();
  if (running) return running;
  throw new UserError(
    `${helper}() works only inside a function action.`,
    `Write "run: () => ${helper === 'exec' ? 'exec([…])' : '… built() …'}".`,
  );
}

/** A program and its arguments as one list. Only the program is known to be a path, so only its ~ is expanded. */
export function flatten(words: Words): string[] {
  const [program = '', ...args] = (words as readonly unknown[]).flat(Infinity).map(String);
  return [expandHome(program), ...args];
}

type Facts = Pick<Context, 'options' | 'projectRoot' | 'projectDir' | 'projectName' | 'outputDir' | 'shellPath'>;

export function makeContext(
  facts: Facts,
  settings: Settings,
  branch: string | undefined,
  files: FolderCache,
  { creates, features, flags }: Choices,
): Omit<Context, 'target'> {
  const { projectDir, outputDir, shellPath } = facts;
  const globs = new Map<string, string[]>();
  const globIn = (view: FolderCache, pattern: string): string[] =>
    view.glob(projectDir, expandHomeUnlessIn(projectDir, pattern), resolve(projectDir, outputDir));
  const ofCore: Partial<Context> = {
    ...facts,
    lilypond(input, options = {}) {
      // The rules are checked later, so this may be anything.
      const path = typeof input === 'string' ? expandHomeUnlessIn(projectDir, input) : input;
      return new EngravingAction(path, optionsWithHome(options));
    },
    vcsCurrentBranch: () => branch,
    parent: (path) => (dirname(path) === '.' ? undefined : dirname(path).replace(/\/?$/, '/')),
    cwdBase: () => basename(projectDir),
    stem,
    quote: (text) => quoteFor(shellPath, text),
    useDir(given) {
      const dir = expandHome(given);
      const path = resolve(projectDir, dir);
      if (statOf(path)?.isDirectory() === false)
        throw new UserError(`"${dir}" is a file, not a folder.`, 'Move it away.');
      if (creates) mkdirSync(path, { recursive: true });
      return dir;
    },
    glob(pattern) {
      // The rules run once for each target, so planning uses a cache. An action must see what was just built.
      if (action.getStore()) return globIn(new FolderCache(), pattern);
      const found = globs.get(pattern) ?? globIn(files, pattern);
      globs.set(pattern, found);
      return [...found];
    },
    built: () => runningAction('built').built.map((file) => relativeTo(projectDir, file)),
    exec(words) {
      const { exec } = runningAction('exec');
      if (!Array.isArray(words)) throw new UserError('exec() takes an array: a program and its arguments.');
      return exec(flatten(words));
    },
  };
  return Object.assign(ofCore, ...features.map(({ helpers }) => helpers?.(settings, flags)));
}
