import { fstatSync, type Stats } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { isRulesFile } from '../../rules/workspace.js';
import { isTooWideToSearch } from '../../system/disk/home.js';
import { entriesOf, isPassedOver } from '../../system/disk/listing.js';
import { ifPossible, isFile, isSource, isWithin, real, statOf } from '../../system/disk/paths.js';
import { messageOf } from '../../system/wording/errors.js';
import { warnOnce } from '../../system/wording/notices.js';
import { FolderListener } from './folder-listener.js';

/** A burst of saves is over when the disk has been still for a moment, or has gone on for too long. */
const QUIET_MS = 30;
const LONGEST_BURST_MS = 1000;
const POLL_MS = 300;

/** Editors' swap, backup and probe files, and what no score is made from. */
const NOISE = /^\.|~$|^#.*#$|^4913$|___jb_\w+___$|\.(sw[a-px]|bak|tmp|orig|log|pdf|midi?)$|^nohup\.out$/i;

/** The home folder, one above it or the root of a disk. Only the sources and rules directly in it are watched. */
export const isTooWideToWatch = (folder: string): boolean =>
  isTooWideToSearch(folder) || isWithin(real(folder), real(homedir()));

export interface Change {
  file: string;
  time: number;
  isNew: boolean;
}

/** For each path, what tells one state of its file from the next; `''` if there is no file. */
type Snapshot = Map<string, string>;

/**
 * Finds the files that change, by comparing the disk with how it was. The system's notices only say when to look,
 * so one that is lost or comes out of order costs no save.
 */
export class Saves {
  /** Whole folders, less what is ignored; and single files, wherever they are and whatever their names. */
  readonly #roots = new Set<string>();
  #tree: Snapshot = new Map();
  #singleFiles: Snapshot = new Map();
  #outputDirs: string[] = [];
  readonly #listener: FolderListener;
  readonly #marked = new Set<string>();
  #lastScan = Date.now();
  #burst?: { began: number; noticed: number; timer: NodeJS.Timeout };
  #poll?: NodeJS.Timeout;
  #closed = false;

  constructor(
    home: string,
    private readonly onBurst: (changes: Change[]) => void,
  ) {
    this.#listener = new FolderListener(
      home,
      () => this.#scheduleScan(),
      (error) => {
        warnOnce(
          `the system cannot report saves, so mkly polls for them: ${messageOf(error).replace(/, watch .*/, '')}`,
        );
        this.#startPolling();
      },
    );
    // The variable that Node's tools have in common for this.
    if (/^(1|true)$/i.test(process.env.CHOKIDAR_USEPOLLING ?? '')) this.#startPolling();
  }

  watchFolders(folders: string[], outputDirs: string[]): void {
    this.#outputDirs = outputDirs.filter((dir) => !folders.some((folder) => isWithin(dir, folder)));
    for (const folder of folders.filter((each) => !this.#roots.has(each))) {
      const isCovered = [...this.#roots].some((root) => isWithin(root, folder) && !isTooWideToWatch(root));
      if (isCovered && !this.#ignores(folder)) continue;
      this.#roots.add(folder);
      this.#listener.listenAlong(folder);
      this.#scanRoot(folder);
    }
  }

  watchFiles(files: Iterable<string>): void {
    for (const file of files) {
      if (!this.#singleFiles.has(file)) this.#singleFiles.set(file, this.#follow(file));
    }
  }

  /** Adds a file to the present burst. */
  markChanged(file: string): void {
    this.#marked.add(file);
    this.#scheduleScan();
  }

  close(): void {
    this.#closed = true;
    clearTimeout(this.#burst?.timer);
    clearInterval(this.#poll);
    this.#listener.renew(() => {});
  }

  #startPolling(): void {
    this.#poll ??= setInterval(() => this.#scheduleScan(), POLL_MS);
  }

  #scheduleScan(): void {
    const noticed = Date.now();
    const began = this.#burst?.began ?? noticed;
    if (this.#closed || noticed - began > LONGEST_BURST_MS) return;
    clearTimeout(this.#burst?.timer);
    this.#burst = { began, noticed, timer: setTimeout(() => this.#findChanges(noticed), QUIET_MS) };
  }

  #findChanges(noticed: number): void {
    const [oldTree, oldSingleFiles, since] = [this.#tree, this.#singleFiles, this.#lastScan];
    this.#burst = undefined;
    this.#lastScan = Date.now();
    this.#listener.renew(() => {
      this.#tree = new Map();
      for (const root of this.#roots) {
        this.#listener.listenAlong(root);
        this.#scanRoot(root);
      }
      this.#singleFiles = new Map([...oldSingleFiles.keys()].map((file) => [file, this.#follow(file)]));
    });
    const inTree = differences(oldTree, this.#tree).filter((file) => !this.#ignores(file));
    const files = new Set([...this.#marked, ...inTree, ...differences(oldSingleFiles, this.#singleFiles)]);
    this.#marked.clear();
    const changes = [...files].flatMap((file) => {
      const stat = statOf(file);
      // A file that came with its folder, or through a link, is older than the change.
      const time = stat && stat.ctimeMs >= since ? Math.min(noticed, stat.ctimeMs) : noticed;
      return stat && isOurLog(stat) ? [] : [{ file, time, isNew: !oldTree.get(file) && !oldSingleFiles.get(file) }];
    });
    if (changes.length > 0) this.onBurst(changes);
  }

  #follow(file: string): string {
    this.#listener.listenAlong(file);
    return stateOf(file);
  }

  #scanRoot(root: string): void {
    if (isTooWideToWatch(root)) this.#scanTopLevel(root);
    else this.#scan(root, this.#tree);
  }

  #scanTopLevel(folder: string): void {
    const matters = (name: string): boolean => (isSource(name) || isRulesFile(name)) && !NOISE.test(name);
    this.#listener.listenIn(folder, matters);
    for (const { name } of entriesOf(folder)) {
      if (matters(name)) this.#tree.set(join(folder, name), stateOf(join(folder, name)));
    }
  }

  /** It listens before it reads, so that no save falls between the two. */
  #scan(folder: string, snapshot: Snapshot, visited = new Set<number>()): void {
    const { ino = 0 } = statOf(folder) ?? {};
    // Links may run in a circle.
    if (ino && visited.has(ino)) return;
    this.#listener.listenIn(folder, (name) => !this.#ignores(join(folder, name)));
    for (const entry of entriesOf(folder)) {
      const path = join(folder, entry.name);
      if (this.#ignores(path)) continue;
      if (entry.isSymbolicLink()) this.#listener.listenAlong(path);
      if (entry.isFile() || !statOf(path)?.isDirectory()) snapshot.set(path, stateOf(path));
      else this.#scan(path, snapshot, new Set([...visited, ino]));
    }
  }

  #ignores(path: string): boolean {
    const name = basename(path);
    const isOutput = this.#outputDirs.some((dir) => path.startsWith(dir) && isWithin(dir, path));
    return isOutput || NOISE.test(name) || (isPassedOver(name) && !isFile(path));
  }
}

/** What tells one state of a file from the next. */
export function stateOf(file: string): string {
  const stat = statOf(file);
  return stat?.isFile() ? `${stat.ino} ${stat.size} ${stat.mtimeMs} ${stat.ctimeMs}` : '';
}

function differences(before: Snapshot, after: Snapshot): string[] {
  const paths = new Set([...before.keys(), ...after.keys()]);
  return [...paths].filter((path) => (before.get(path) ?? '') !== (after.get(path) ?? ''));
}

/** As in `mkly --watch > build.txt`. On Windows, not every stream can be asked. */
function isOurLog({ dev, ino }: Stats): boolean {
  return [1, 2]
    .map((stream) => ifPossible(() => fstatSync(stream)))
    .some((log) => log?.dev === dev && log.ino === ino && ino !== 0);
}
