// Knows mkly's audio files. Each has a mark inside that names the PDF which it belongs to.
import { closeSync, openSync, readSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { OwnFileTest } from '../../core/feature.js';
import { MKLY_AS_CREATOR } from '../../core/publish/maker-marks.js';
import { entriesOf } from '../../system/disk/listing.js';
import { identity, ifPossible } from '../../system/disk/paths.js';

export const PRACTICE_FOLDER = 'practice';

const MARK = new RegExp(`creator: ${MKLY_AS_CREATOR}, from (\\S+?)\\.pdf;`);
/** The mark is among the first of a file's tags. */
const START_BYTES = 8192;

/** `basePath` is that of the PDF, without extension. */
export const markFor = (basePath: string): string =>
  `creator: ${MKLY_AS_CREATOR}, from ${encodeURIComponent(basename(basePath))}.pdf;`;

/** The name of the PDF that a file was made for, if mkly made it and nobody has renamed it. */
function sourceOf(file: string): string | undefined {
  if (!/\.(mp3|midi)$/.test(file)) return undefined;
  // An MP3's tags have two bytes for each letter.
  const [, encoded] = MARK.exec(ifPossible(() => startOf(file))?.replaceAll('\0', '') ?? '') ?? [];
  const name = encoded && ifPossible(() => decodeURIComponent(encoded));
  return name && identity(basename(file)).startsWith(identity(name)) ? name : undefined;
}

function startOf(file: string): string {
  const descriptor = openSync(file, 'r');
  try {
    const start = Buffer.alloc(START_BYTES);
    return start.toString('latin1', 0, readSync(descriptor, start));
  } finally {
    closeSync(descriptor);
  }
}

export const isOwnTrack: OwnFileTest = (file, isResult) => {
  const source = sourceOf(file);
  const folder = dirname(file);
  const folders = basename(folder) === PRACTICE_FOLDER ? [folder, dirname(folder)] : [folder];
  return source !== undefined && folders.some((each) => isResult(join(each, `${source}.pdf`)));
};

/** The files in `folder` that mkly has made for a PDF. */
export function tracksIn(folder: string, basePath: string): string[] {
  const name = basename(basePath);
  const files = entriesOf(folder).filter((entry) => entry.name.startsWith(name));
  return files.map((entry) => join(folder, entry.name)).filter((file) => sourceOf(file) === name);
}
