import { type FSWatcher, readlinkSync, watch } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { identity, ifPossible, isWithin, real, statOf } from '../../system/disk/paths.js';
import { codeOf } from '../../system/wording/errors.js';

interface WatchedFolder {
  watcher: FSWatcher;
  /** Tells the folder from another that has taken its place. */
  folderId: string;
  /** The names in it that matter. */
  names: Set<string>;
  wants?: (name: string) => boolean;
  inUse: boolean;
}

/** Hears that something may have changed in a folder. What has changed is for the caller to find out. */
export class FolderListener {
  readonly #folders = new Map<string, WatchedFolder>();
  readonly #followed = new Set<string>();

  constructor(
    private readonly home: string,
    private readonly onActivity: () => void,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  listenIn(folder: string, wants: (name: string) => boolean): void {
    const listening = this.#open(folder);
    if (listening) listening.wants = wants;
  }

  /** Listens at every step of the way to a path, so that a folder or link on that way cannot be swapped unheard. */
  listenAlong(path: string): void {
    if (this.#followed.has(path) || isWithin(path, this.home) || dirname(path) === path) return;
    this.#followed.add(path);
    this.listenAlong(dirname(path));
    const folder = real(dirname(path));
    this.#open(folder)?.names.add(identity(basename(path)));
    const target = ifPossible(() => readlinkSync(path));
    if (target) this.listenAlong(resolve(folder, target));
  }

  /** Runs `listen`, and then stops listening wherever it did not. */
  renew<T>(listen: () => T): T {
    this.#followed.clear();
    for (const listening of this.#folders.values()) listening.inUse = false;
    const result = listen();
    for (const [folder, { inUse }] of this.#folders) {
      if (!inUse) this.#drop(folder);
    }
    return result;
  }

  #open(folder: string): WatchedFolder | undefined {
    const stat = statOf(folder);
    const folderId = `${stat?.ino} ${stat?.birthtimeMs}`;
    if (this.#folders.get(folder)?.folderId !== folderId) this.#drop(folder);
    try {
      const listening = this.#folders.get(folder) ?? {
        watcher: this.#watch(folder),
        folderId,
        names: new Set(),
        inUse: true,
      };
      listening.inUse = true;
      this.#folders.set(folder, listening);
      return listening;
    } catch (error) {
      // The folder above hears of one that is not there yet.
      if (!['ENOENT', 'ENOTDIR', 'EACCES', 'EPERM', 'ELOOP'].includes(codeOf(error) ?? '')) this.onFailure(error);
      return undefined;
    }
  }

  #watch(folder: string): FSWatcher {
    const lost = (): void => {
      this.#drop(folder);
      this.onActivity();
    };
    return watch(folder, (_, name) => {
      const { names, wants } = this.#folders.get(folder) ?? {};
      // The folder itself went. Its successor may get the same number on the disk.
      if (!name || basename(name) === basename(folder)) lost();
      else if (names?.has(identity(name)) || wants?.(name)) this.onActivity();
    }).on('error', lost);
  }

  #drop(folder: string): void {
    this.#folders.get(folder)?.watcher.close();
    this.#folders.delete(folder);
  }
}
