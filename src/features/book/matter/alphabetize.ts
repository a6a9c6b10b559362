import type { Entry, IndexEntry } from './matter.js';
import { oneLine } from './words.js';

const ALPHABET = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];

/** The entries of the index in order, each with its initial as its section. */
export function alphabetize(entries: IndexEntry[]): Entry[] {
  // A fixed language gives the same book on every computer.
  const byLetters = new Intl.Collator('en', { numeric: true, sensitivity: 'base' });
  const exactly = new Intl.Collator('en', { numeric: true });

  const listed = entries.map(({ title, page }) => {
    const moved = moveArticle(oneLine(title));
    return { title: moved, key: sortKey(moved), page };
  });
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

/** "The Kesh" becomes "Kesh, The". "A" and "An" stay, because of "A la claire fontaine" and "An die Musik". */
const moveArticle = (title: string) => title.replace(/^(the) (.+)/i, '$2, $1');

/** The words without punctuation. Spaces count, so "New York" comes before "Newcastle". */
function sortKey(title: string): string {
  const bare = title.replace(/, the$/i, '').replace(/['’ʼ]/g, '');
  return bare.replace(/[^\p{L}\p{M}\p{N}]+/gu, ' ').trim();
}

const isSame = (one: IndexEntry, other?: IndexEntry) =>
  one.title === other?.title && one.page.afterEvenContents === other.page.afterEvenContents;

/** Empty for a script without capitals, where there could be as many initials as titles. */
function initialOf(key: string, byLetters: Intl.Collator): string {
  const [first = ''] = key;
  if (/\p{N}/u.test(first)) return '0–9';
  if (!/[\p{Lu}\p{Ll}\p{Lt}]/u.test(first)) return '';

  // Ø and Æ have no accent to remove, but are sorted among O and A.
  const sortsUnder = (letter: string) =>
    byLetters.compare(letter, first) <= 0 && byLetters.compare(first, `${letter}z`) <= 0;
  const latin = ALPHABET.find(sortsUnder);
  if (latin) return latin;

  // Ά belongs under Α, but Й is a letter of its own.
  const [unaccented = ''] = first.normalize('NFD');
  return (byLetters.compare(unaccented, first) === 0 ? unaccented : first).toUpperCase();
}
