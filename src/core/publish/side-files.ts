// The files that LilyPond's options write beside the pages. A user's file may have such a name, so the content counts too.
import { isUtf8 } from 'node:buffer';
import { dirname, extname, resolve } from 'node:path';
import { type Option, valuesOf } from '../../lilypond/index.js';
import type { Library } from '../../lilypond/sources/index.js';
import { bytesOf, identity, statOf, stem } from '../../system/disk/paths.js';
import type { ProjectOutput } from '../plan/job.js';
import { isMarkedMidi } from './maker-marks.js';

const STANDARD_FIELDS = `title subtitle subsubtitle dedication composer arranger poet meter instrument piece opus
  copyright tagline texidoc doctitle`.split(/\s+/);
const LONGEST_FIELD_BYTES = 100_000;
const LARGEST_MIDI_BYTES = 10_000_000;
/** How a field is written whose value is a markup. */
const MARKUP = /^\(#<procedure /;
/** How LilyPond's log starts: with its banner, its first step or a message. */
const LOG_START =
  /^\s*(GNU LilyPond \d|Log level set|Processing `|Changing working directory|(.*:\d+: )?(warning|error): )/;

/**
 * Whether a file that has the name of an output's \book, with some extension, came from one of LilyPond's options.
 * `trustsNames` is for the project's own output folder.
 */
export function isSideFile(file: string, output: ProjectOutput, library: Library, trustsNames: boolean): boolean {
  const extension = extname(file).slice(1);
  // From -dpixmap-format=jpeg. Ghostscript puts its maker's colour profile into the file.
  if (extension === 'jpeg') return bytesOf(file).includes('Artifex Software');
  if (isHeaderField(file, output, library, trustsNames)) return true;
  // -dmidi-extension can give a MIDI file any name.
  return (statOf(file)?.size ?? 0) < LARGEST_MIDI_BYTES && isMarkedMidi(file);
}

/** `-H title` writes the title's text to song.title. But song.opus may be a recording, and song.txt anything. */
function isHeaderField(file: string, output: ProjectOutput, library: Library, trustsNames: boolean): boolean {
  const field = extname(file).slice(1);
  if (!/^[\p{L}\d_-]+$/u.test(field) || (statOf(file)?.size ?? 0) > LONGEST_FIELD_BYTES) return false;
  const bytes = bytesOf(file);
  if (!isUtf8(bytes) || bytes.includes(0)) return false;
  const text = String(bytes).replaceAll('\r\n', '\n');
  if (MARKUP.test(text) || (trustsNames && valuesOf(output.options, 'header').includes(field))) return true;

  const assignment = new RegExp(String.raw`(?:^|[\s{"])${field}\s*=\s*#?(?:"((?:\\.|[^"\\])*)")?`, 'gs');
  const sources = library.sourcesOf({ file: output.input, searchPath: output.searchPath });
  const values = sources.flatMap((source) => source.strings(assignment));
  if (trustsNames && STANDARD_FIELDS.includes(field)) return values.length > 0;
  return values.some((value) => value !== '' && unescaped(value) === text);
}

function unescaped(string: string): string {
  const escapes: Record<string, string> = { n: '\n', t: '\t' };
  return string.replaceAll('\r\n', '\n').replace(/\\([nt"'\\])/g, (_, letter) => escapes[letter] ?? letter);
}

/** Whether a .log file is the one that an output's options ask for, or has the score's name and reads as its log. */
export function isLogOf(file: string, { dir, input, basePath, options }: ProjectOutput, trustsNames: boolean): boolean {
  const named = programOption(options, 'log-file');
  // LilyPond 2.26 is already in the output folder when it opens the log.
  const places = named ? [dir, dirname(basePath)].map((folder) => resolve(folder, `${named}.log`)) : [];
  const isAskedFor = places.some((place) => identity(place) === identity(file));
  if (isAskedFor && trustsNames) return true;
  if (!isAskedFor && stem(file) !== stem(input) && identity(file) !== identity(`${basePath}.log`)) return false;
  const start = bytesOf(file).toString('utf8', 0, 1000);
  return start === '' || LOG_START.test(start);
}

/** The value of the last `-dname=value`, without its quotes. */
function programOption(options: readonly Option[], name: string): string | undefined {
  const given = valuesOf(options, 'define-default').findLast((each) => each.startsWith(`${name}=`));
  return given?.slice(name.length + 1).replace(/^"(.*)"$/, '$1');
}
