import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { ifPossible, isFile, shown, statOf } from './disk/paths.js';
import { ask } from './processes/start.js';
import { codeOf, messageOf } from './wording/errors.js';
import { warnOnce } from './wording/notices.js';

export interface Repository {
  dir: string;
  /** One of these files changes when the branch does. */
  headFiles: string[];
  /** The program holds `lock` while it changes working files, and then writes `record`. */
  checkout: { lock: string; record: string };
  /** The branch, or `''` if none is checked out. */
  read(): Promise<string>;
}

/** The nearest enclosing repository of any kind. */
export function findRepository(dir: string): Repository | undefined {
  if (process.env.GIT_DIR) return git(process.cwd(), resolve(process.env.GIT_DIR));
  if (existsSync(join(dir, '.git'))) return git(dir, join(dir, '.git'));
  if (existsSync(join(dir, '.hg'))) return mercurial(dir);
  const checkout = [join(dir, '.fslckout'), join(dir, '_FOSSIL_')].find(isFile);
  if (checkout) return fossil(dir, checkout);
  return dirname(dir) === dir ? undefined : findRepository(dirname(dir));
}

/** A lock that is older than this was left by a program that died. */
const LONGEST_CHECKOUT_MS = 60_000;

/** Whether a file that has just changed was written by version control, as in a checkout, a pull or a stash. */
export function wasJustCheckedOut(file: string): boolean {
  const { lock, record } = findRepository(dirname(file))?.checkout ?? {};
  if (!lock || !record) return false;
  // Mercurial's lock is a link that leads nowhere.
  const lockedAt = ifPossible(() => lstatSync(lock))?.ctimeMs ?? 0;
  if (Date.now() - lockedAt < LONGEST_CHECKOUT_MS) return true;
  return (statOf(record)?.ctimeMs ?? 0) >= (statOf(file)?.ctimeMs ?? Infinity);
}

export async function readBranch({ dir, read }: Repository): Promise<string | undefined> {
  try {
    return await read();
  } catch (error) {
    const missing = /spawn (\S+) ENOENT/.exec(messageOf(error))?.[1];
    const why = missing ? `${missing} is not installed` : messageOf(error).trim();
    warnOnce(`cannot read the branch of ${shown(dir)}/, so the output folder is that of no branch: ${why}`);
    return undefined;
  }
}

function git(dir: string, marker: string): Repository {
  // In a worktree or submodule, .git is a file that names the real folder.
  const elsewhere = isFile(marker) ? /^gitdir: (.*)/.exec(readFileSync(marker, 'utf8'))?.[1] : undefined;
  const inside = (file: string): string => resolve(dir, elsewhere ?? marker, file);
  return {
    dir,
    headFiles: ['HEAD', 'reftable/tables.list'].map(inside),
    checkout: { lock: inside('index.lock'), record: inside('index') },
    async read() {
      const { simpleGit } = await import('simple-git');
      // simple-git would drop the user's Git variables, such as those that set safe.directory in a container.
      const git = simpleGit(dir, { allowEnvironment: Object.keys(process.env), allowConfig: ['*'] });
      return (await git.raw('branch', '--show-current')).replace(/\r?\n$/, '');
    },
  };
}

// `hg branch` prints this file, but takes longer than the rest of a dry run.
function mercurial(dir: string): Repository {
  const headFile = join(dir, '.hg', 'branch');
  return {
    dir,
    headFiles: [headFile],
    checkout: { lock: join(dir, '.hg', 'wlock'), record: join(dir, '.hg', 'dirstate') },
    read: async () => (existsSync(headFile) && readFileSync(headFile, 'utf8').trim()) || 'default',
  };
}

function fossil(dir: string, headFile: string): Repository {
  return {
    dir,
    headFiles: [headFile],
    checkout: { lock: `${headFile}-journal`, record: headFile },
    async read() {
      const { failure, stdout, stderr } = await ask('fossil', ['branch', 'current'], { cwd: dir });
      if (failure) throw codeOf(failure) === 'ENOENT' ? failure : new Error(stderr || stdout);
      return stdout.trim();
    },
  };
}
