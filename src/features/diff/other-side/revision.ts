// Writes the files of a Git revision into a scratch folder. It changes nothing in the repository.
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, rmdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { simpleGit } from 'simple-git';
import { bytesOf, ifPossible, isWithin, shown, slashed, statOf } from '../../../system/disk/paths.js';
import { scratchFolder } from '../../../system/disk/scratch.js';
import { findRepository } from '../../../system/version-control.js';
import { messageOf, UserError } from '../../../system/wording/errors.js';
import { debug, warnOnce } from '../../../system/wording/notices.js';
import { linkIfFree, standInFor } from './links.js';
import type { OtherSide } from './other-side.js';

type Git = (...words: string[]) => Promise<string>;

const OFFLINE = { GIT_LFS_SKIP_SMUDGE: '1', GIT_NO_LAZY_FETCH: '1', GIT_ALLOW_PROTOCOL: '', GIT_TERMINAL_PROMPT: '0' };
const WHOLE_TREE = ['core.sparseCheckout=false', 'core.splitIndex=false', 'core.fsmonitor=false'];
/** Many projects commit their results, which no score reads. */
const RESULTS = ['*.pdf', '*.mp3', '*.midi'];
const SUBMODULE_MODE = '160000';
const LONGEST_LFS_POINTER = 200;

/** Returns nothing if there is no such revision. */
export async function openRevision(name: string, root: string, abort: AbortSignal): Promise<OtherSide | undefined> {
  if (!findRepository(root)) return undefined;
  const commit = await commitOf(gitIn(root, abort), name);
  if (!commit) return undefined;
  const todaysFolder = resolve(root, (await gitIn(root, abort)('rev-parse', '--show-cdup')).trim());
  const folder = standInFor(todaysFolder, scratchFolder());
  try {
    await writeTree({ name, folder, todaysFolder }, commit, root, abort);
  } catch (error) {
    if (error instanceof UserError || abort.aborted) throw error;
    const hint = 'If this is a partial clone, check that revision out once, so that Git fetches its files.';
    throw new UserError(`cannot read the files of ${name}: ${messageOf(error).trim().split('\n')[0]}`, hint);
  }
  return { name, folder, todaysFolder };
}

/** With `index`, Git uses that file in place of the repository's own index. */
function gitIn(dir: string, abort: AbortSignal, index?: string): Git {
  const env = { ...process.env, ...OFFLINE, ...(index && { GIT_INDEX_FILE: index }) };
  const config = [...WHOLE_TREE, `core.hooksPath=${slashed(scratchFolder())}`];
  const git = simpleGit(dir, { abort, config, allowEnvironment: Object.keys(env), allowConfig: ['*'] }).env(env);
  return (...words) => git.raw(words);
}

async function commitOf(git: Git, name: string): Promise<string | undefined> {
  if (name.startsWith('-')) return undefined;
  try {
    return (await git('rev-parse', '--verify', `${name}^{commit}`)).trim();
  } catch (error) {
    debug(`Git does not know ${name}: ${messageOf(error).trim()}`);
    return undefined;
  }
}

async function writeTree(side: OtherSide, commit: string, root: string, abort: AbortSignal): Promise<void> {
  const { folder, todaysFolder } = side;
  const git = gitIn(todaysFolder, abort, join(scratchFolder(), 'index'));
  await git('read-tree', commit);
  await git('rm', '--cached', '--force', '--quiet', '--ignore-unmatch', '--', ...RESULTS);
  await git('checkout-index', '--all', '--force', `--prefix=${slashed(folder)}/`);

  for (const entry of entriesIn(await git('ls-files', '--stage', '-z'))) {
    const [, mode, id = '', path = ''] = /^(\d+) (\w+) \d\t(.*)$/s.exec(entry) ?? [];
    const inner = { ...side, folder: join(folder, path), todaysFolder: join(todaysFolder, path) };
    if (mode === SUBMODULE_MODE) await writeSubmodule(inner, id, root, abort);
    else replaceLfsPointer(inner.folder, inner.todaysFolder, side.name);
  }

  const ignored = ['ls-files', '--others', '--ignored', '--exclude-standard', '--directory', '-z'];
  for (const path of entriesIn(await gitIn(todaysFolder, abort)(...ignored))) {
    const today = resolve(todaysFolder, path);
    if (isWithin(today, root) && !existsSync(resolve(folder, path))) {
      throw new UserError(
        `Git ignores this folder, so ${side.name} has none of its files.`,
        'Compare with a copy of it.',
      );
    }
    linkIfFree(today, resolve(folder, path));
  }
}

const entriesIn = (list: string): string[] => list.split('\0').filter(Boolean);

async function writeSubmodule(side: OtherSide, commit: string, root: string, abort: AbortSignal): Promise<void> {
  const { name, folder, todaysFolder } = side;
  if (existsSync(join(todaysFolder, '.git')) && (await commitOf(gitIn(todaysFolder, abort), commit))) {
    mkdirSync(folder, { recursive: true });
    return writeTree(side, commit, root, abort);
  }
  warnOnce(
    `the submodule ${shown(todaysFolder)}/ is not here as it was in ${name}, so both sides use today's files of it.\n` +
      'To get it, run git submodule update --init, and then git fetch inside it.',
  );
  ifPossible(() => rmdirSync(folder));
  linkIfFree(todaysFolder, folder);
}

/** Git LFS would download the file, but today's is mostly the same one. */
function replaceLfsPointer(file: string, today: string, name: string): void {
  if ((statOf(file)?.size ?? Infinity) > LONGEST_LFS_POINTER) return;
  const [, digest] = /^version https:\/\/git-lfs.*\noid sha256:(\w+)/.exec(String(bytesOf(file))) ?? [];
  if (!digest) return;
  if (createHash('sha256').update(bytesOf(today)).digest('hex') === digest) copyFileSync(today, file);
  else warnOnce(`${shown(today)} cannot be had as it was in ${name}, since Git LFS would have to download it.`);
}
