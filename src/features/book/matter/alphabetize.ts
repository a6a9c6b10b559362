import { LANGUAGES, type Language } from '../languages.js';
import type { Entry, IndexEntry } from './matter.js';
import { oneLine } from './words.js';

const ALPHABET = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];

/** The entries of the index in order, each with its initial as its section. */
export function alphabetize(entries: IndexEntry[], { locale, article }: Language = LANGUAGES.en): Entry[] {
  // The book's language, and not the computer's, so that the book is the same everywhere.
  const byLetters = new Intl.Collator(locale, { numeric: true, sensitivity: 'base' });
  const exactly = new Intl.Collator(locale, { numeric: true });

  const listed = entries.map(({ title, page }) => ({ ...forIndex(oneLine(title), article), page }));
  listed.sort(
    (one, other) =>
      byLetters.compare(one.key, other.key) ||
      exactly.compare(one.title, other.title) ||
      one.page.afterEvenContents - other.page.afterEvenContents,
  );
  return listed
    .filter((entry, position) => !isSame(entry, listed[position - 1]))
    .map(({ title, key, page }) => ({ title, page, composer: '', section: initialOf(key, byLetters) }));
}

/** "The Kesh (Flute)" becomes "Kesh, The (Flute)", and is sorted as "Kesh Flute". */
function forIndex(title: string, pattern?: RegExp): { title: string; key: string } {
  const [article = ''] = pattern?.exec(title) ?? [];
  const rest = title.slice(article.length);
  if (!article || !rest) return { title, key: sortKey(title) };
  const [, name = '', remark = ''] = /^(.+?)( \([^()]*\))?$/.exec(rest) ?? [];
  const capitalized = name.replace(/^\p{Ll}/u, (letter) => letter.toUpperCase());
  return { title: `${capitalized}, ${article.trim()}${remark}`, key: sortKey(rest) };
}

/** The words without punctuation. Spaces count, so "New York" comes before "Newcastle". */
function sortKey(title: string): string {
  const bare = title.replace(/['’ʼ]/g, '');
  return bare.replace(/[^\p{L}\p{M}\p{N}]+/gu, ' ').trim();
}

const isSame = (one: IndexEntry, other?: IndexEntry) =>
  one.title === other?.title && one.page.afterEvenContents === other.page.afterEvenContents;

/** Empty for a script without capitals, where there could be as many initials as titles. */
function initialOf(key: string, byLetters: Intl.Collator): string {
  const [first = ''] = key;
  if (/\p{N}/u.test(first)) return '0–9';
  if (!/[\p{Lu}\p{Ll}\p{Lt}]/u.test(first)) return '';

  // In English, Ø and Æ have no accent to remove, but are sorted among O and A.
  const sortsUnder = (letter: string) =>
    byLetters.compare(letter, first) <= 0 && byLetters.compare(first, `${letter}z`) <= 0;
  const latin = ALPHABET.find(sortsUnder);
  if (latin) return latin;

  // Ά belongs under Α, but Й is a letter of its own.
  const [unaccented = ''] = first.normalize('NFD');
  return (byLetters.compare(unaccented, first) === 0 ? unaccented : first).toUpperCase();
}
