import { readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ifPossible, statOf } from '../../../system/disk/paths.js';

const WINDOWS_PIPES = '\\\\.\\pipe\\';
/** The deepest layout is nvim.<user>/<random>/nvim.<pid>.0. Neovim 0.7 has nvim<random>/0. */
const MAX_DEPTH = 2;

/** The sockets that the user's Neovims open by default, the newest first. */
export function neovimSockets(): string[] {
  if (process.platform === 'win32') return neovimNamesIn(WINDOWS_PIPES).map((name) => WINDOWS_PIPES + name);
  const folders = [process.env.XDG_RUNTIME_DIR ?? [], tmpdir()].flat();
  const paths = folders.flatMap((folder) => neovimNamesIn(folder).map((name) => join(folder, name)));
  const sockets = paths.flatMap((path) => socketsAt(path, MAX_DEPTH));
  return sockets.sort((one, other) => other.time - one.time).map(({ path }) => path);
}

function socketsAt(path: string, depth: number): { path: string; time: number }[] {
  const stat = statOf(path);
  // The temporary folder is shared with other users.
  if (!stat || stat.uid !== process.getuid?.()) return [];
  if (stat.isSocket()) return [{ path, time: stat.mtimeMs }];
  if (depth === 0) return [];
  return namesIn(path).flatMap((name) => socketsAt(join(path, name), depth - 1));
}

const namesIn = (folder: string): string[] => ifPossible(() => readdirSync(folder)) ?? [];
const neovimNamesIn = (folder: string): string[] => namesIn(folder).filter((name) => name.startsWith('nvim'));
