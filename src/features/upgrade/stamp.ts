// A file without a \version gets a stamp, so that it is never converted twice. The stamp is a comment, since an include
// may stand where a \version cannot.
import type { Source } from '../../lilypond/sources/index.js';
import { bytesOf } from '../../system/disk/paths.js';

export const stampFor = (version: string): string => `% Upgraded to the syntax of LilyPond ${version}.`;
export const STAMP = /% Upgraded to the syntax of LilyPond ([\d.]+\d)\./;

/** The version that a file states, by its `\version` or its stamp. */
export const ownVersionOf = ({ version, file }: Source): string | undefined =>
  version ?? STAMP.exec(String(bytesOf(file)))?.[1];
