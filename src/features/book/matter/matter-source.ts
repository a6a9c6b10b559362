import { toScheme } from '../../../lilypond/index.js';
import { LANGUAGES } from '../languages.js';
import { alphabetize } from './alphabetize.js';
import type { Entry, Matter } from './matter.js';
import pagesCode from './pages.ily';
import rowsCode from './rows.ily';
import textCode from './text.ily';
import { wordsOf } from './words.js';

const MM_PER_POINT = 25.4 / 72;

/** LilyPond's text is 11 points at a staff size of 20. */
const STAFF_SIZE_PER_TEXT_POINT = 20 / 11;

/** The text of one .ly file with up to three \books, whose output suffixes are `title`, `contents` and `index`. */
export function matterSource(matter: Matter, lilypondVersion: string): string {
  const { width, height, title, subtitle = [], language = LANGUAGES.en, contents, index } = matter;
  return [
    `\\version ${toScheme(lilypondVersion)}`,
    `#(set-global-staff-size ${(textSize(matter) * STAFF_SIZE_PER_TEXT_POINT).toFixed(2)})`,
    `\\paper { paper-width = ${millimetres(width)} paper-height = ${millimetres(height)} }`,
    `#(define title-words '${toScheme(wordsOf(title ?? ''))})`,
    `#(define subtitle-lines '${toScheme(subtitle.map(wordsOf))})`,
    `#(define contents-heading ${toScheme(language.contents)})`,
    `#(define index-heading ${toScheme(language.index)})`,
    `#(define contents-entries '${entryList(contents ?? [])})`,
    `#(define index-entries '${entryList(alphabetize(index ?? [], language))})`,
    textCode,
    rowsCode,
    pagesCode,
    ...(title === undefined ? [] : [book('title')]),
    ...(contents ? [book('contents')] : []),
    ...(index ? [book('index')] : []),
    '',
  ].join('\n');
}

/** In points: about 9.5 on A5, 11 on A4 and 13 on A3. It shrinks faster on tiny paper, so that a row still fits. */
function textSize({ width, height }: Matter): number {
  const shortSide = Math.min(width, height);
  return Math.min(6 + shortSide / 120, shortSide / 28);
}

const millimetres = (points: number) => `${(points * MM_PER_POINT).toFixed(4)}\\mm`;

const book = (part: string) => `\\book { \\bookOutputSuffix "${part}" \\markuplist \\${part}-pages }`;

/** rows.ily names the fields. */
function entryList(entries: Entry[]): string {
  const lines = entries.map(({ title, composer, section, page }, position) => {
    const startsSection = section !== entries[position - 1]?.section;
    const heading = startsSection && wordsOf(section);
    return toScheme([heading, wordsOf(title), wordsOf(composer), page.afterEvenContents, page.afterOddContents]);
  });
  return `(\n${lines.join('\n')})`;
}
