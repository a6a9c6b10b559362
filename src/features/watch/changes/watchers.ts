import { constants, type FSWatcher, watch } from 'node:fs';
import { basename, isAbsolute, join } from 'node:path';
import { allows, isWithin } from '../../../system/disk/paths.js';
import { codeOf } from '../../../system/wording/errors.js';
import { folderIdOf } from './file-state.js';

const MISSING_FOLDER_ERRORS = ['ENOENT', 'ENOTDIR', 'ELOOP'];

/**
 * On macOS, all watchers share one stream of events, which starts anew in the background whenever a watcher opens or
 * closes. A save in that gap is never reported, and nothing says when the gap ends. So a change is assumed after each
 * of these times: the first for speed, and the second for a busy machine.
 */
const AFTER_GAP_MS = [300, 2000];

/** Windows may report a deleted file by its short name, such as `MELODY~1.ILY`. */
const SHORT_NAME = /~\d/;

interface Watcher {
  handle: FSWatcher;
  folderId: string;
  isRecursive: boolean;
  /** False during `renew`, until the watcher is asked for again. */
  inUse: boolean;
}

/** The system's watchers, by their folders. */
export class Watchers {
  readonly #watchers = new Map<string, Watcher>();
  #gapTimers: NodeJS.Timeout[] = [];
  #hasFailed = false;

  /** `onChange` gets no path if it is unknown what changed. After `onFailure`, no more watchers are opened. */
  constructor(
    private readonly onChange: (path?: string) => void,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  /** `folder` must be a real path. On Windows, libuv may abort the process if it holds a short name. */
  cover(folder: string, isRecursive: boolean): void {
    const top = (isRecursive && this.#recursiveAround(folder)) || folder;
    const old = this.#watchers.get(top);
    if (old?.folderId === folderIdOf(top)) old.inUse = true;
    else this.#open(top, isRecursive);
  }

  /** Runs `cover`, and then closes the watchers that it did not ask for. */
  renew(cover: () => void): void {
    for (const watcher of this.#watchers.values()) watcher.inUse = false;
    cover();
    for (const [folder, { inUse }] of this.#watchers) {
      if (!inUse) this.#drop(folder);
    }
  }

  close(): void {
    for (const folder of this.#watchers.keys()) this.#drop(folder);
    for (const timer of this.#gapTimers) clearTimeout(timer);
  }

  #recursiveAround(folder: string): string | undefined {
    return [...this.#watchers].find(([top, { isRecursive }]) => isRecursive && isWithin(top, folder))?.[0];
  }

  #open(folder: string, isRecursive: boolean): void {
    this.#drop(folder);
    if (this.#hasFailed) return;
    if (isRecursive) this.#dropBelow(folder);
    const folderId = folderIdOf(folder);
    try {
      const handle = watch(folder, { recursive: isRecursive }, (_, name) => this.#handleEvent(folder, name));
      handle.on('error', (error) => this.#handleError(folder, folderId, error));
      this.#watchers.set(folder, { handle, folderId, isRecursive, inUse: true });
      this.#reportAfterGap();
    } catch (error) {
      // Whoever listens for the folder's path hears when it appears, or becomes readable.
      const isExpected = MISSING_FOLDER_ERRORS.includes(codeOf(error) ?? '') || !allows(folder, constants.R_OK);
      if (!isExpected) this.#fail(error);
    }
  }

  #handleEvent(folder: string, name: string | null): void {
    // The folder itself may be gone. A new one can reuse its inode, so `folderId` is not enough to tell.
    const mayBeGone = name === basename(folder) || isAbsolute(name ?? '');
    if (mayBeGone) this.#drop(folder);
    if (!name || mayBeGone || SHORT_NAME.test(name)) this.onChange();
    else this.onChange(join(folder, name));
  }

  /** Windows reports a deleted folder as an error. macOS reports here that a watcher could not start. */
  #handleError(folder: string, folderId: string, error: unknown): void {
    this.#drop(folder);
    if (folderIdOf(folder) === folderId) this.#fail(error);
    this.onChange();
  }

  #fail(error: unknown): void {
    if (!this.#hasFailed) this.onFailure(error);
    this.#hasFailed = true;
  }

  #dropBelow(folder: string): void {
    for (const other of this.#watchers.keys()) {
      if (isWithin(folder, other)) this.#drop(other);
    }
  }

  #drop(folder: string): void {
    this.#watchers.get(folder)?.handle.close();
    if (this.#watchers.delete(folder)) this.#reportAfterGap();
  }

  #reportAfterGap(): void {
    for (const timer of this.#gapTimers) clearTimeout(timer);
    this.#gapTimers = AFTER_GAP_MS.map((delay) => setTimeout(() => this.onChange(), delay));
  }
}
