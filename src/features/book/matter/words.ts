/** Chinese and Japanese have no spaces, and a line may end after almost any character. */
const UNSPACED = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}、。，]/u;
const ENDS_WORD = /[ /–—-]/;
const NEVER_STARTS_LINE = /[ \p{Pe}\p{Pf},.:;!?、。，：；！？ー々]/u;

/** Soft hyphens, zero-width spaces and byte order marks, for which LilyPond may find no glyph. */
const INVISIBLE = /[\u00ad\u200b\ufeff]/g;

let segmenter: Intl.Segmenter | undefined;

/**
 * Splits text where a line may end. Each word is a list of its characters, with the space after it, so that the layout
 * can break a word that is wider than a line. Scheme cannot split it: the strings of LilyPond 2.22 are bytes.
 */
export function wordsOf(text: string): string[][] {
  segmenter ??= new Intl.Segmenter('en');
  const words: string[][] = [];
  let word: string[] = [];
  for (const { segment: character } of segmenter.segment(oneLine(text))) {
    if (mayBreakBetween(word.at(-1) ?? '', character)) {
      words.push(word);
      word = [];
    }
    word.push(character);
  }
  return word.length > 0 ? [...words, word] : words;
}

export function oneLine(text: string): string {
  const visible = text.normalize().replace(INVISIBLE, '');
  return visible.replace(/[\s\p{Cc}]+/gu, ' ').trim();
}

function mayBreakBetween(before: string, after: string): boolean {
  if (NEVER_STARTS_LINE.test(after)) return false;
  return ENDS_WORD.test(before) || UNSPACED.test(before);
}
