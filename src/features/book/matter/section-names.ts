/** Such as "2_", "1. " or "01 ". It spares the metre of "6-8_marches", the year of "2024_tour", and "12 Days". */
const SORTING_PREFIX = /^(?:\d{1,3} ?[_.-]|0\d{1,2} )[ _.-]*(?=\p{L})/u;

/** The places between the words of "MassInGMinor", but not inside "McLeod" or "MacLeod". */
const CAMEL_CASE_JOIN = /(?<=\p{L}\p{Ll})(?<!Ma?c)(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu;

interface Section {
  names: string[];
  path: string;
  heading: string;
}

/**
 * Headings for the folders of a book's scores, given as paths with forward slashes ('.' for the top). One for each;
 * all '' if they are all one folder.
 */
export function sectionNames(folders: string[]): string[] {
  const paths = withoutSharedStart(folders.map((folder) => folder.split('/').filter((name) => name && name !== '.')));
  const sections = paths.map((names) => ({ names, path: names.join('/'), heading: headingOf(names.map(unnumbered)) }));

  // Folders that would share a heading keep their numbers, as "2_voices" and "3_voices" must, or else their paths.
  for (const section of clashing(sections)) section.heading = headingOf(section.names);
  for (const section of clashing(sections)) section.heading = section.path;
  return sections.map(({ heading }) => heading);
}

/** Whether each of these scores has a folder of its own, apart from any that lie in the folder above the others. */
export function haveOwnFolders(files: string[]): boolean {
  const paths = withoutSharedStart([...new Set(files)].map((file) => file.split('/').slice(0, -1)));
  const folders = paths.filter((names) => names.length > 0).map((names) => names.join('/'));
  return folders.length > 1 && new Set(folders).size === folders.length;
}

function clashing(sections: Section[]): Section[] {
  const pathByHeading = new Map(sections.map(({ heading, path }) => [heading, path]));
  const others = sections.filter(({ heading, path }) => pathByHeading.get(heading) !== path);
  const sharedHeadings = new Set(others.map(({ heading }) => heading));
  return sections.filter(({ heading }) => sharedHeadings.has(heading));
}

const unnumbered = (name: string) => name.replace(SORTING_PREFIX, '');

function withoutSharedStart(paths: string[][]): string[][] {
  const [first = []] = paths;
  const difference = first.findIndex((name, depth) => paths.some((path) => path[depth] !== name));
  return paths.map((path) => path.slice(difference === -1 ? first.length : difference));
}

function headingOf(names: string[]): string {
  const inside = names.filter((name) => name !== '..');
  return inside.map(readable).join(': ');
}

function readable(name: string): string {
  const words = name
    .replace(/(?<=[^_])__+(?=[^_])/g, ', ')
    .replace(CAMEL_CASE_JOIN, ' ')
    .replaceAll('_', ' ')
    .trim();
  // In a name with spaces or capitals, such as "Saint-Saëns", a hyphen is meant as one.
  const spaced = /[ \p{Lu}]/u.test(words) ? words : words.replace(/(?<!\d)-|-(?!\d)/g, ' ').trim();
  return spaced.replace(/^\p{Ll}/u, (letter) => letter.toUpperCase()) || name;
}
