// The order in which people expect paths, the same on every computer.

/** The letters that have no accent to remove. */
const PLAIN_LETTERS: Record<string, string> = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ð: 'd', þ: 'th' };

/** These sort before any character of a name. */
const END_OF_STEM = '\x01';
const END_OF_FOLDER = '\x02';

/** Sorts 2 before 10, ä beside a, and air.ly before air-2.ly. */
export function naturally(paths: readonly string[]): string[] {
  return paths
    .map((path) => ({ path, key: `${sortKeyOf(path)}\0${path}` }))
    .sort((one, other) => (one.key < other.key ? -1 : 1))
    .map(({ path }) => path);
}

function sortKeyOf(path: string): string {
  return path
    .toLowerCase()
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .replace(/[ßæœøłđðþ]/g, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .replace(/\d+/g, (digits) => digits.padStart(20, '0'))
    .replace(/\.(?=\w+$)/, END_OF_STEM)
    .replaceAll('/', END_OF_FOLDER);
}
