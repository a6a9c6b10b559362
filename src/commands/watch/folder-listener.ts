import { type FSWatcher, readlinkSync, watch } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { identity, ifPossible, isWithin, real, statOf } from '../../system/disk/paths.js';
import { codeOf } from '../../system/wording/errors.js';

/** The folder is missing or unreadable. The watcher of its parent reports when that changes. */
const EXPECTED_ERRORS = ['ENOENT', 'ENOTDIR', 'EACCES', 'EPERM', 'ELOOP'];

interface WatchedFolder {
  watcher: FSWatcher;
  /** Inode and creation time, which differ if another folder replaces this one. */
  folderId: string;
  /** A change is reported if its name is in `names`, or passes `wants`. */
  names: Set<string>;
  wants?: (name: string) => boolean;
  /** False during `renew`, until the folder is listened to again. */
  inUse: boolean;
}

/** Reports that something may have changed in a folder. The caller finds out what. */
export class FolderListener {
  readonly #folders = new Map<string, WatchedFolder>();
  readonly #followed = new Set<string>();

  constructor(
    private readonly startDir: string,
    private readonly onActivity: () => void,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  listenIn(folder: string, wants: (name: string) => boolean): void {
    const watched = this.#open(folder);
    if (watched) watched.wants = wants;
  }

  /** Listens for a path, its parent folders and their link targets, since any of them may be replaced. */
  listenAlong(path: string): void {
    const containsStartDir = isWithin(path, this.startDir);
    const isDiskRoot = dirname(path) === path;
    if (this.#followed.has(path) || containsStartDir || isDiskRoot) return;
    this.#followed.add(path);
    this.listenAlong(dirname(path));
    const folder = real(dirname(path));
    this.#open(folder)?.names.add(identity(basename(path)));
    const target = ifPossible(() => readlinkSync(path));
    if (target) this.listenAlong(resolve(folder, target));
  }

  /** Runs `listen`, and then closes the watchers of the folders that it did not ask for. */
  renew(listen: () => void): void {
    this.#followed.clear();
    for (const watched of this.#folders.values()) watched.inUse = false;
    listen();
    for (const [folder, { inUse }] of this.#folders) {
      if (!inUse) this.#drop(folder);
    }
  }

  close(): void {
    for (const folder of this.#folders.keys()) this.#drop(folder);
  }

  #open(folder: string): WatchedFolder | undefined {
    const stat = statOf(folder);
    const folderId = `${stat?.ino} ${stat?.birthtimeMs}`;
    if (this.#folders.get(folder)?.folderId !== folderId) this.#drop(folder);
    try {
      const watched = this.#folders.get(folder) ?? {
        watcher: this.#watch(folder),
        folderId,
        names: new Set(),
        inUse: true,
      };
      watched.inUse = true;
      this.#folders.set(folder, watched);
      return watched;
    } catch (error) {
      if (!EXPECTED_ERRORS.includes(codeOf(error) ?? '')) this.onFailure(error);
      return undefined;
    }
  }

  #watch(folder: string): FSWatcher {
    const dropAndReport = (): void => {
      this.#drop(folder);
      this.onActivity();
    };
    return watch(folder, (_, name) => {
      const { names, wants } = this.#folders.get(folder) ?? {};
      // The folder itself may be gone. A new one can reuse its inode, so `folderId` is not enough to tell.
      if (!name || basename(name) === basename(folder)) dropAndReport();
      else if (names?.has(identity(name)) || wants?.(name)) this.onActivity();
    }).on('error', dropAndReport);
  }

  #drop(folder: string): void {
    this.#folders.get(folder)?.watcher.close();
    this.#folders.delete(folder);
  }
}
