// A program's answer may depend on its folder. So a score that uses one runs where plain LilyPond would run it.
import { dirname, resolve } from 'node:path';
import { asksProgram } from '../../lilypond/index.js';
import type { Source } from '../../lilypond/sources/index.js';
import { isFile } from '../../system/disk/paths.js';

/** `../fonts` or `cd ..`, but not the dots of a duration or of a lyric */
const PARENT_FOLDER = /[\s"'=<>]\.\.\/|cd \.\./;
const LITERAL_INCLUDE = /\\include\s*"[^"]*"/g;
const WRITES_FILE = /\((open-output-file|call-with-output-file|with-output-to-file|open-file|copy-file)\s/;

/** A shared include is searched once, however many scores have it. */
const askers = new WeakMap<Source, boolean>();

function isAsker(source: Source): boolean {
  if (!askers.has(source)) askers.set(source, asksProgram(source.text));
  return askers.get(source) === true;
}

/** Whether a source may count on running in the output folder: it has a path that leaves it, or it writes files. */
function mayNeedOutputFolder({ file, text, includes }: Source): boolean {
  const includesFromOutputFolder = includes.some(
    ({ name }) => name.startsWith('../') && !isFile(resolve(dirname(file), name)),
  );
  return includesFromOutputFolder || PARENT_FOLDER.test(text.replace(LITERAL_INCLUDE, '')) || WRITES_FILE.test(text);
}

/** If this is false of a score that does ask a program, the run warns of it. */
export const shouldRunInRootFolder = (sources: readonly Source[]): boolean =>
  sources.some(isAsker) && !sources.some(mayNeedOutputFolder);
