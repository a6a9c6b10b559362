import { accessSync, constants, lstatSync, rmSync, writeFileSync } from 'node:fs';
import { bytesOf, shown, statOf } from '../../system/disk/paths.js';
import { codeOf, HintedError } from '../../system/wording/errors.js';
import type { Converted } from './convert.js';

/** Gives every file its new text, or none. Returns their backups. Each is written in place, to keep its rights. */
export function rewriteAll(files: readonly Converted[]): string[] {
  const backups: string[] = [];
  const touched: Converted[] = [];
  try {
    for (const { file, bytes } of files) {
      if (!bytesOf(file).equals(bytes)) throw new HintedError(`${shown(file)} was saved meanwhile.`, 'Upgrade again.');
      accessSync(file, constants.W_OK);
      const backup = freeBackupName(file);
      backups.push(backup);
      writeFileSync(backup, bytes, { flag: 'wx', mode: statOf(file)?.mode });
    }
    for (const each of files) {
      touched.push(each);
      writeFileSync(each.file, each.newBytes);
    }
    return backups;
  } catch (error) {
    // If this fails too, the backups stay.
    for (const { file, bytes } of touched) {
      if (!bytesOf(file).equals(bytes)) writeFileSync(file, bytes);
    }
    for (const backup of backups) rmSync(backup, { force: true });
    const { path } = error as NodeJS.ErrnoException;
    throw path
      ? new HintedError(`cannot write ${shown(path)} (${codeOf(error)}).`, 'Make it writable, or free some space.')
      : error;
  }
}

/** As convert-ly and Emacs name them. */
function freeBackupName(file: string): string {
  let name = `${file}~`;
  for (let number = 1; lstatSync(name, { throwIfNoEntry: false }); number++) name = `${file}.~${number}~`;
  return name;
}
