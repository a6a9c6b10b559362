/** Chinese and Japanese have no spaces, and a line may end after almost any character. */
const UNSPACED = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}、。，]/u;
const ENDS_WORD = /[ /–—-]/;
const NEVER_STARTS_LINE = /[ \p{Pe}\p{Pf},.:;!?、。，：；！？ー々]/u;

/** Soft hyphens, zero-width spaces and byte order marks, for which LilyPond may find no glyph. */
const INVISIBLE = /[\u00ad\u200b\ufeff]/g;

/** What would be set in a font of coloured pictures, which Ghostscript cannot use. ♥ and © are in ordinary fonts. */
const EMOJI = /\p{Emoji_Presentation}|(?![\0-\uffff])\p{Extended_Pictographic}|\ufe0f/u;

let segmenter: Intl.Segmenter | undefined;

/**
 * Splits text where a line may end. Each word is a list of its characters, with the space after it, so that the layout
 * can break a word that is wider than a line. Scheme cannot split it: the strings of LilyPond 2.22 are bytes.
 */
export function wordsOf(text: string): string[][] {
  const words: string[][] = [];
  let word: string[] = [];
  for (const character of charactersOf(oneLine(text))) {
    if (mayBreakBetween(word.at(-1) ?? '', character)) {
      words.push(word);
      word = [];
    }
    word.push(character);
  }
  return word.length > 0 ? [...words, word] : words;
}

/** The text as it can be printed on one line. */
export function oneLine(text: string): string {
  const visible = text.normalize().replace(INVISIBLE, '');
  const printable = EMOJI.test(visible) ? charactersOf(visible).filter((each) => !EMOJI.test(each)) : [visible];
  return printable
    .join('')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
}

function charactersOf(text: string): string[] {
  segmenter ??= new Intl.Segmenter('en');
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}

function mayBreakBetween(before: string, after: string): boolean {
  if (NEVER_STARTS_LINE.test(after)) return false;
  return ENDS_WORD.test(before) || UNSPACED.test(before);
}
