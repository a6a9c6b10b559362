import { fstatSync, type Stats } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { isRulesFile } from '../../../core/rules/workspace.js';
import { isTooWideToSearch } from '../../../system/disk/home.js';
import { entriesOf, isPassedOver } from '../../../system/disk/listing.js';
import { ifPossible, isFile, isSource, isWithin, real, statOf } from '../../../system/disk/paths.js';
import { messageOf } from '../../../system/wording/errors.js';
import { warnOnce } from '../../../system/wording/notices.js';
import { stateOf } from './file-state.js';
import { FolderListener } from './folder-listener.js';

/** A burst of changes ends after QUIET_MS without another, or after LONGEST_BURST_MS in all. */
const QUIET_MS = 30;
const LONGEST_BURST_MS = 1000;
const POLL_MS = 300;

const STDOUT = 1;
const STDERR = 2;

const IGNORED_NAMES = [
  /^\./,
  // Editors' swap and backup files.
  /~$|^#.*#$|___jb_\w+___$|\.(sw[a-px]|bak|tmp|orig)$/i,
  // Vim creates this to test whether it can write in a folder.
  /^4913$/,
  // Outputs and logs.
  /\.(log|pdf|midi?)$|^nohup\.out$/i,
];

const isIgnoredName = (name: string): boolean => IGNORED_NAMES.some((pattern) => pattern.test(name));

/** The home folder, one above it or the root of a disk. Only the sources and rules directly in it are watched. */
export const isTooWideToWatch = (folder: string): boolean =>
  isTooWideToSearch(folder) || isWithin(real(folder), real(homedir()));

export interface Change {
  file: string;
  time: number;
  isNew: boolean;
}

/** For each path, the `stateOf` its file. */
type Snapshot = Map<string, string>;

/**
 * Finds the files that change, by comparing snapshots of the disk. The system's events only say when to scan, so a
 * save whose event is lost is still found by the next scan.
 */
export class ChangeFinder {
  /** The folders that are watched with their sub-folders. */
  readonly #roots = new Set<string>();
  /** The files below the roots, except ignored ones. */
  #tree: Snapshot = new Map();
  /** Files that are watched one by one, wherever they are and even if their names are ignored. */
  #singleFiles: Snapshot = new Map();
  #outputDirs: string[] = [];
  readonly #listener: FolderListener;
  readonly #marked = new Set<string>();
  #lastScan = Date.now();
  #burst?: { began: number; timer: NodeJS.Timeout };
  #poll?: NodeJS.Timeout;
  #closed = false;

  constructor(
    startDir: string,
    private readonly onBurst: (changes: Change[]) => void,
  ) {
    this.#listener = new FolderListener(
      startDir,
      () => this.#scheduleScan(),
      (error) => {
        const reason = messageOf(error).replace(/, watch\b.*/, '');
        warnOnce(`the system cannot report saves, so mkly polls for them: ${reason}`);
        this.#startPolling();
      },
    );
    // Many Node tools read this variable, so users may have set it already.
    if (/^(1|true)$/i.test(process.env.CHOKIDAR_USEPOLLING ?? '')) this.#startPolling();
  }

  watchFolders(folders: string[], outputDirs: string[]): void {
    // An output folder that holds sources, such as the project's own folder, cannot be ignored.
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

  /** Reports a file with the next burst, even if the scan finds no difference. */
  markChanged(file: string): void {
    this.#marked.add(file);
    this.#scheduleScan();
  }

  close(): void {
    this.#closed = true;
    clearTimeout(this.#burst?.timer);
    clearInterval(this.#poll);
    this.#listener.close();
  }

  #startPolling(): void {
    this.#poll ??= setInterval(() => this.#scheduleScan(), POLL_MS);
  }

  #scheduleScan(): void {
    const noticed = Date.now();
    const began = this.#burst?.began ?? noticed;
    if (this.#closed || noticed - began > LONGEST_BURST_MS) return;
    clearTimeout(this.#burst?.timer);
    this.#burst = { began, timer: setTimeout(() => this.#findChanges(noticed), QUIET_MS) };
  }

  /** `noticed` is the time of the burst's last event. */
  #findChanges(noticed: number): void {
    const oldTree = this.#tree;
    const oldSingleFiles = this.#singleFiles;
    const previousScan = this.#lastScan;
    this.#burst = undefined;
    this.#takeSnapshots();

    const changedInTree = differences(oldTree, this.#tree).filter((file) => !this.#ignores(file));
    const changedSingleFiles = differences(oldSingleFiles, this.#singleFiles);
    const files = new Set([...this.#marked, ...changedInTree, ...changedSingleFiles]);
    this.#marked.clear();

    const changes: Change[] = [];
    for (const file of files) {
      const stat = statOf(file);
      if (stat && isOurLog(stat)) continue;
      // A file that arrived in a moved folder, or through a new link, has a timestamp from before the change.
      // One on a network share may have a timestamp in the future.
      const hasTrueTimestamp = stat && stat.ctimeMs >= previousScan && stat.ctimeMs <= Date.now();
      const time = hasTrueTimestamp ? stat.ctimeMs : noticed;
      const isNew = !oldTree.get(file) && !oldSingleFiles.get(file);
      changes.push({ file, time, isNew });
    }
    if (changes.length > 0) this.onBurst(changes);
  }

  #takeSnapshots(): void {
    this.#lastScan = Date.now();
    this.#listener.renew(() => {
      this.#tree = new Map();
      for (const root of this.#roots) {
        this.#listener.listenAlong(root);
        this.#scanRoot(root);
      }
      const files = [...this.#singleFiles.keys()];
      this.#singleFiles = new Map(files.map((file) => [file, this.#follow(file)]));
    });
  }

  /** Listens for changes to a file, and returns its present state. */
  #follow(file: string): string {
    this.#listener.listenAlong(file);
    return stateOf(file);
  }

  #scanRoot(root: string): void {
    if (isTooWideToWatch(root)) this.#scanTopLevel(root);
    else this.#scan(root, this.#tree);
  }

  #scanTopLevel(folder: string): void {
    const matters = (name: string): boolean => (isSource(name) || isRulesFile(name)) && !isIgnoredName(name);
    this.#listener.listenIn(folder, matters, { withSubfolders: false });
    for (const { name } of entriesOf(folder)) {
      if (matters(name)) this.#tree.set(join(folder, name), stateOf(join(folder, name)));
    }
  }

  /** Listens before it reads, so that a save between the two is not missed. */
  #scan(folder: string, snapshot: Snapshot, visited = new Set<number>()): void {
    const { ino = 0 } = statOf(folder) ?? {};
    // Symbolic links may form a cycle.
    if (ino && visited.has(ino)) return;
    this.#listener.listenIn(folder, (name) => !this.#ignores(join(folder, name)), { withSubfolders: true });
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
    return isOutput || isIgnoredName(name) || (isPassedOver(name) && !isFile(path));
  }
}

function differences(before: Snapshot, after: Snapshot): string[] {
  const paths = new Set([...before.keys(), ...after.keys()]);
  return [...paths].filter((path) => (before.get(path) ?? '') !== (after.get(path) ?? ''));
}

/** Whether stdout or stderr goes to this file, as in `mkly --watch > build.txt`. */
function isOurLog({ dev, ino }: Stats): boolean {
  if (ino === 0) return false;
  return [STDOUT, STDERR].some((descriptor) => {
    // On Windows, fstat fails for some streams.
    const log = ifPossible(() => fstatSync(descriptor));
    return log?.dev === dev && log.ino === ino;
  });
}
