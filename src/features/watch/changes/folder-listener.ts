import { readlinkSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { identity, ifPossible, isWithin, real } from '../../../system/disk/paths.js';
import { folderIdOf, stateOf } from './file-state.js';
import { Watchers } from './watchers.js';

/**
 * Where one watcher can cover a whole tree, it must. Windows cannot rename a folder that has a watched folder inside
 * it, and on macOS each watcher that opens or closes interrupts the others.
 */
const WATCHES_TREES = process.platform === 'win32' || process.platform === 'darwin';

const CHECK_MS = 200;

const stateOfAny = (path: string): string => stateOf(path) || folderIdOf(path);
const targetOf = (link: string): string | undefined => ifPossible(() => readlinkSync(link));

/** A change in a folder is reported if its name is in `names`, or passes `wants`. */
interface Interest {
  names: Set<string>;
  wants?: (name: string) => boolean;
}

/** Reports that something may have changed in a folder. The caller finds out what. */
export class FolderListener {
  readonly #watchers: Watchers;
  /** By the `identity` of the folder's real path. */
  readonly #interests = new Map<string, Interest>();
  readonly #followed = new Set<string>();
  /** The paths that no watcher covers, with their last states. A timer checks them. */
  readonly #checked = new Map<string, string>();
  readonly #timer = setInterval(() => this.#check(), CHECK_MS);

  constructor(
    private readonly startDir: string,
    private readonly onActivity: () => void,
    onFailure: (error: unknown) => void,
  ) {
    this.#watchers = new Watchers((path) => {
      if (!path || this.#isWanted(path)) onActivity();
    }, onFailure);
  }

  /** `withSubfolders` says that the caller will listen in those too. */
  listenIn(folder: string, wants: (name: string) => boolean, { withSubfolders }: { withSubfolders: boolean }): void {
    const realFolder = real(folder);
    this.#interestIn(realFolder).wants = wants;
    this.#watchers.cover(realFolder, withSubfolders && WATCHES_TREES);
  }

  /** Listens for a path, its parent folders and their link targets, since any of them may be replaced. */
  listenAlong(path: string): void {
    if (this.#followed.has(path) || dirname(path) === path) return;
    this.#followed.add(path);
    // One check of the start folder notices a change of any folder above it.
    if (isWithin(path, this.startDir)) this.#checkByTimer(this.startDir);
    else if (WATCHES_TREES) this.#listenWithoutWatcher(path);
    else this.#listenInParents(path);
  }

  /** Runs `listen`, and then forgets all that it did not ask for. */
  renew(listen: () => void): void {
    this.#followed.clear();
    this.#interests.clear();
    this.#checked.clear();
    this.#watchers.renew(listen);
  }

  close(): void {
    clearInterval(this.#timer);
    this.#watchers.close();
  }

  #listenInParents(path: string): void {
    this.listenAlong(dirname(path));
    const folder = real(dirname(path));
    this.#interestIn(folder).names.add(identity(basename(path)));
    this.#watchers.cover(folder, false);
    const target = targetOf(path);
    if (target) this.listenAlong(resolve(folder, target));
  }

  /** The watcher of its tree reports the path, unless it is outside the trees or behind a link. */
  #listenWithoutWatcher(path: string): void {
    const interest = this.#interests.get(identity(dirname(path)));
    interest?.names.add(identity(basename(path)));
    if (!interest || targetOf(path)) this.#checkByTimer(path);
  }

  #checkByTimer(path: string): void {
    if (!this.#checked.has(path)) this.#checked.set(path, stateOfAny(path));
  }

  #check(): void {
    const hasChanged = [...this.#checked].some(([path, state]) => state !== stateOfAny(path));
    if (hasChanged) this.onActivity();
  }

  #interestIn(realFolder: string): Interest {
    const interest = this.#interests.get(identity(realFolder)) ?? { names: new Set() };
    this.#interests.set(identity(realFolder), interest);
    return interest;
  }

  #isWanted(path: string): boolean {
    const { names, wants } = this.#interests.get(identity(dirname(path))) ?? {};
    return Boolean(names?.has(identity(basename(path))) || wants?.(basename(path)));
  }
}
