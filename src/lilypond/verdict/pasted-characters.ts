// Finds the characters that web pages and word processors substitute for plain ones, such as curly quotes.

import { type Diagnostic, isError } from '../../system/diagnostics.js';
import { real } from '../../system/disk/paths.js';
import { LILYPOND_TAB_WIDTH, widthOf } from '../../system/wording/tabs.js';
import { offsetOf } from '../log/read-log.js';
import type { Source } from '../sources/source.js';
import { lineAt } from '../sources/tokens.js';
import type { Evidence } from './evidence.js';
import { unknownNameIn } from './unknown-commands.js';

/** A curly quotation where a string is expected: `title = “Air”`, `c^“dolce”` or `\include “a.ily”` */
const CURLY_STRING = /(?<=(?:[=#^_-]|\\[A-Za-z]+|^)\s*)[“”„«][^“”»\n]*[“”»]?/;
/** A curly quote that ends a string with a plain start: `"Air”` */
const CURLY_STRING_END = /(?<=^[^"\n]*"[^"“\n]*)”(?=[^"\n]*$)/;
/** A curly apostrophe as an octave mark or a Scheme quote: `fis’` or `#’left` */
const CURLY_APOSTROPHE = /(?<=(?:^|[\s<{#])(?:[a-h](?:is|es|s|f)*)?'*)[‘’′]/gm;

/** Each match begins with the character to report. */
const LOOKALIKES = [
  { pattern: /[\u00a0\u202f\u2007]/g, name: 'a no-break space', plain: 'a plain space' },
  { pattern: /[\u200b-\u200f\u2060]/g, name: 'an invisible character', plain: 'nothing' },
  { pattern: new RegExp(`${CURLY_STRING.source}|${CURLY_STRING_END.source}`, 'gm'), name: 'a curly quote', plain: '"' },
  { pattern: CURLY_APOSTROPHE, name: 'a curly quote', plain: "'" },
];

/** `“dolce”`. LilyPond takes this for one word, which is valid wherever a string is. */
const QUOTED_WORD = /^[“„«][\p{L}_-]+[“”»]$/u;
/** What LilyPond reads as one name. Every character outside ASCII is a letter to it. */
const WORD = /^[\\#$]?[A-Za-z\u0080-\uffff_-]*/;
/** A string, or the rest of a line on which a markup or lyrics begin with no brace, as in `\markup \bold Air` */
const TEXT = /"[^"\n]*"|(?<=\\(?:markup|addlyrics|lyricmode)(?:[ \t]+[\\#][^ \t\n]+)*[ \t]+)[^ \t\n\\#{"][^\n\\#{}"]*/g;

interface Range {
  start: number;
  end: number;
}

const overlap = (one: Range, other: Range): boolean => one.start < other.end && other.start < one.end;

/**
 * An error for the pasted character that caused LilyPond's first error, if any. In lyrics, markup and strings they are
 * valid.
 */
export function pastedCharacter(evidence: Evidence): Diagnostic | undefined {
  const { diagnostics, sources, matchPhrase } = evidence;
  const error = diagnostics.find(isError);
  const source = sources().find(({ file }) => file === real(error?.file ?? ''));
  if (!error?.line || !source) return undefined;
  const { word, lineBefore } = placeOf(error, source.text);
  // An error that names its word is about that word alone. Any other may be reported after its cause.
  const mayBeReportedLate =
    !unknownNameIn(error, evidence) && !matchPhrase('scheme', error.message) && !matchPhrase('noFile', error.message);
  // No command has such a character in its name, even in lyrics.
  const code = matchPhrase('unknownCommand', error.message) ? source.text : withoutTexts(source);

  for (const { pattern, name, plain } of LOOKALIKES) {
    for (const { 0: found, index } of code.slice(lineBefore, lineEnd(code, word.start)).matchAll(pattern)) {
      const range = { start: lineBefore + index, end: lineBefore + index + found.length };
      const isJustBefore = mayBeReportedLate && range.start < word.start && !QUOTED_WORD.test(found);
      if (overlap(range, word) || isJustBefore) return hintAt(range.start, source, name, plain);
    }
  }
  return undefined;
}

const lineEnd = (text: string, index: number): number => `${text}\n`.indexOf('\n', index);

/** The range of the word that an error points at, and the offset of the last line above it that is not empty. */
function placeOf(error: Diagnostic, text: string): { word: Range; lineBefore: number } {
  const start = offsetOf(error, text);
  const lineStart = text.slice(0, start).lastIndexOf('\n') + 1;
  const length = WORD.exec(text.slice(start, lineEnd(text, start)))?.[0].length || 1;
  const lineBefore = text.slice(0, lineStart).trimEnd().lastIndexOf('\n') + 1;
  return { word: { start, end: start + length }, lineBefore };
}

/** The source with tildes in place of its strings, lyrics and markup, so that offsets still match. */
function withoutTexts({ text, textRanges }: Source): string {
  const fill = (part: string): string => part.replace(/[^\n]/g, '~');
  const characters = text.replace(TEXT, fill).split('');
  for (const { start, end } of textRanges) {
    for (let index = start; index < end; index++) characters[index] = fill(text.charAt(index));
  }
  return characters.join('');
}

function hintAt(index: number, { file, text }: Source, name: string, plain: string): Diagnostic {
  const lineStart = text.slice(0, index).lastIndexOf('\n') + 1;
  const code = text.charCodeAt(index).toString(16).toUpperCase().padStart(4, '0');
  return {
    severity: 'error',
    file,
    line: lineAt(text, index),
    column: widthOf(text.slice(lineStart, index), LILYPOND_TAB_WIDTH) + 1,
    message: `here is ${name} (U+${code}), as text from the web or a word processor has`,
    detail: text.slice(lineStart, lineEnd(text, index)),
    hint: `Replace each one with ${plain}.`,
  };
}
