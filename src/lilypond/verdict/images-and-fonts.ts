import { basename, dirname } from 'node:path';
import type { Diagnostic } from '../../system/diagnostics.js';
import { bytesOf, isFile, shown } from '../../system/disk/paths.js';
import { asLiteral } from '../../system/processes/quoting.js';
import type { Evidence } from './evidence.js';

/** An error for an image that the score read, if its content does not match its extension. */
export function badImage({ events, sources, input }: Evidence): Diagnostic | undefined {
  const [image] = events.all('read').find(([file]) => isBadImage(file)) ?? [];
  if (!image) return undefined;
  const user = sources().find((source) => source.lineOf(basename(image)));
  const isPointer = String(bytesOf(image)).startsWith('version https://git-lfs');
  return {
    severity: 'error',
    file: user?.file ?? input,
    line: user?.lineOf(basename(image)),
    message: `${shown(image)} is ${isPointer ? 'only a Git LFS pointer, not the image' : 'not an image of that kind'}`,
    hint: isPointer ? 'Fetch it with: git lfs pull' : 'Export it again.',
  };
}

function isBadImage(file: string): boolean {
  if (!/\.(eps|png)$/i.test(file) || !isFile(file)) return false;
  const content = bytesOf(file).toString('latin1');
  return /\.eps$/i.test(file) ? !content.includes('%%BoundingBox') : !content.startsWith('\x89PNG');
}

/**
 * What follows the family in a music font's name: the `-20` of `gonville-20`, or the `-brace.otf` of
 * `gonville-brace.otf`
 */
const FONT_SIZE_AND_EXTENSION = /(-(\d+|brace))?(\.\w+)?$/;

/** The hint for a music font that LilyPond cannot find. */
export function missingFontHint(font: string, { score }: Evidence): string {
  const start = basename(font).replace(FONT_SIZE_AND_EXTENSION, '-');
  const file = score.catalogue.paths().find((path) => basename(path).startsWith(start) && /\.(otf|svg)$/i.test(path));
  return file
    ? `It is in ${dirname(file)}/. Add that to the settings in mkly-rules.ts: includePaths: [${asLiteral(dirname(file))}]`
    : "Correct the font's name, or install it in LilyPond's fonts/otf folder.";
}
