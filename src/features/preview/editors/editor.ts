import { basename } from 'node:path';
import { isFile } from '../../../system/disk/paths.js';
import { commandOf } from '../../../system/processes/quoting.js';

/** The command that starts an editor. */
export interface Editor {
  /** Which editor it is: `kate` for `/usr/bin/kate` and for `Kate.exe`. */
  name: string;
  program: string;
  /** The user's own arguments. */
  args: string[];
}

export function editorFor(program: string, args: string[] = []): Editor {
  const name = basename(program)
    .toLowerCase()
    .replace(/\.(exe|cmd|bat|sh|appimage)$/, '');
  return { name, program, args };
}

/** Reads `$LYEDITOR`. The path of a program that exists needs no quotes, even with spaces in it. */
export function parseEditor(text: string): Editor {
  const wordEnds = [...text.matchAll(/\s+|$/g)].map((match) => match.index);
  const pathEnd = wordEnds.findLast((end) => isFile(text.slice(0, end)));
  if (pathEnd) return editorFor(text.slice(0, pathEnd), commandOf(text.slice(pathEnd)).filter(Boolean));
  const [program = '', ...args] = commandOf(text);
  return editorFor(program, args);
}

/** The word after a flag among the user's arguments. */
export const flagValue = ({ args }: Editor, flag: string): string | undefined =>
  args.includes(flag) ? args[args.indexOf(flag) + 1] : undefined;
