/** Such as "01-" or "2_". In "6-8_marches" and "12_8_jigs" the numbers are a metre, and in "2024_tour" a year. */
const SORTING_PREFIX = /^\d{1,3}(?:[_.-]| -)[ _.-]*(?=\p{L})/u;

/**
 * Headings for the folders of a book's scores, given as paths with forward slashes ('.' for the top). One for each;
 * all '' if they are all one folder.
 */
export function sectionNames(folders: string[]): string[] {
  const paths = withoutSharedStart(folders.map((folder) => folder.split('/').filter((name) => name && name !== '.')));
  const sections = paths.map((names) => ({ path: names.join('/'), heading: headingOf(names) }));

  const pathsByHeading = new Map<string, Set<string>>();
  for (const { path, heading } of sections) {
    pathsByHeading.set(heading, (pathsByHeading.get(heading) ?? new Set<string>()).add(path));
  }
  // Folders that would share a heading keep their names as they are on the disk.
  return sections.map(({ path, heading }) => (pathsByHeading.get(heading)?.size === 1 ? heading : path));
}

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
    .replace(SORTING_PREFIX, '')
    .replace(/(?<=[^_])__+(?=[^_])/g, ', ')
    .replace(/(?<=\p{Ll}{2})(?=\p{Lu}\p{Ll})/gu, (_, at, text) => (/Mac$/.test(text.slice(0, at)) ? '' : ' '))
    .replaceAll('_', ' ')
    .trim();
  // In a name with spaces or capitals, such as "Saint-Saëns", a hyphen is meant as one.
  const spaced = /[ \p{Lu}]/u.test(words) ? words : words.replace(/(?<!\d)-|-(?!\d)/g, ' ').trim();
  return spaced.replace(/^\p{Ll}/u, (letter) => letter.toUpperCase()) || name;
}
