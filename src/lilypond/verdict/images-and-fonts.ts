import { basename, dirname } from 'node:path';
import type { Diagnostic } from '../../system/diagnostics.js';
import { bytesOf, isFile, shown } from '../../system/disk/paths.js';
import { asLiteral } from '../../system/processes/quoting.js';
import type { Evidence } from './evidence.js';

/** An image that a failed score read, and that is not what its name says. */
export function badImage({ events, sources, input }: Evidence): Diagnostic | undefined {
  const isBad = (file: string, start = bytesOf(file).toString('latin1')): boolean =>
    /\.eps$/i.test(file) ? !start.includes('%%BoundingBox') : /\.png$/i.test(file) && !start.startsWith('\x89PNG');
  const [image] = events.all('read').find(([file]) => /\.(eps|png)$/i.test(file) && isFile(file) && isBad(file)) ?? [];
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

/** The hint for a music font that LilyPond cannot find. */
export function missingFontHint(font: string, { score }: Evidence): string {
  const start = basename(font).replace(/(-(\d+|brace))?(\.\w+)?$/, '-');
  const file = score.catalogue.paths().find((path) => basename(path).startsWith(start) && /\.(otf|svg)$/i.test(path));
  return file
    ? `It is in ${dirname(file)}/. Add that to the settings in mkly-rules.ts: includePaths: [${asLiteral(dirname(file))}]`
    : "Correct the font's name, or install it in LilyPond's fonts/otf folder.";
}
