import { memoize } from '../../system/memoize.js';
/**
 * The LilyPond messages that mkly recognises, in each version's English wording. The hooks report their translations.
 */
export const PHRASES = {
  warning: ['warning: %s'],
  error: ['error: %s'],
  fatal: ['fatal error: %s'],
  internal: ['programming error: %s'],
  crossFingers: ['continuing, cross fingers'],
  failed: ['failed files: ~S'],
  searchPath: ["(search path: `%s')"],
  noFile: ["cannot find file: `%s'", "cannot find file '%s'"],
  loadPath: ["(load path: `%s', cwd: `%s')", "(load path: '%s', cwd: '%s')"],
  unreadable: ["cannot open file: `%s'"],
  noFont: ["cannot find font: `%s'", "cannot find font '%s' (search path: %s)"],
  noGlyph: ["no glyph for character U+%04X in font `%s'", "no glyph for character '%s' (U+%04X%s) in font `%s'"],
  tooOld: ['program too old: ~a (file requires: ~a)', 'program too old: %s (file requires: %s)'],
  unknownCommand: ["unknown escaped string: `\\%s'", "unknown command: `\\%s'"],
  includeNoString: ['string expected after \\include'],
  includeNoVariable: ["wrong or undefined identifier: `%s'"],
  noNote: ['not a note name: %s'],
  scheme: [
    'Guile signaled an error for the expression beginning here',
    'GUILE signaled an error for the expression beginning here',
  ],
  noPaper: ['Unknown paper size: ~a'],
  /** Every warning that LilyPond's C++ gives only once in a process, apart from those on deprecated features. */
  givenOnce: [
    'staff-affinities should only decrease',
    'embedding EPS only supported for PS/EPS output.\nUse Ghostscript to create other output formats.',
    'embedded-ps only supported for PS/EPS. Use Ghostscript to create output in other formats',
    'cairo library too old to support links',
    'Cairo too old for PDF metadata',
  ],
  notUtf8: ['non-UTF-8 input'],
};

/** If the text matches a phrase, returns the values of its placeholders. A phrase is a name or its English wordings. */
export type MatchPhrase = (phrase: keyof typeof PHRASES | readonly string[], text: string) => string[] | undefined;

export function phraseMatcher(translations: ReadonlyMap<string, string>): MatchPhrase {
  const patternsOf = memoize((english) => [translations.get(english) ?? english, english].map(toPattern));
  return (phrase, text) => {
    const wordings: readonly string[] = typeof phrase === 'string' ? PHRASES[phrase] : phrase;
    const matches = wordings.flatMap((english) => patternsOf(english)).map((pattern) => pattern.exec(text)?.slice(1));
    return matches.find(Boolean);
  };
}

/** `%s`, `%1$s` or `%04X` in C++, and `~a` or `~S` in Scheme */
const PLACEHOLDER = /%[\d$]*[sXd]|~[aS]/i;
const REGEXP_SYNTAX = /[\\^$.*+?()[\]{}|]/g;

function toPattern(phrase: string): RegExp {
  const literals = phrase.split(PLACEHOLDER).map((text) => text.replace(REGEXP_SYNTAX, '\\$&'));
  return new RegExp(`^${literals.join('(.*)')}$`);
}
