// Where each folder and score stands in the list, and how a long name is broken.

/** As `.folder` in styles/list.css. */
export const HEADING_HEIGHT = 28;
const ONE_LINE_HEIGHT = 28;
const TWO_LINE_HEIGHT = 42;
/** About as many characters as fit on a line of the narrow list, and of the wide one. */
const NARROW_LINE = 24;
const WIDE_LINE = 34;

/** A score, or without one the heading of a folder. `top` and `bottom` are in pixels. */
export interface Row {
  folder: string;
  score?: { index: number; label: string; lines: string[] };
  top: number;
  bottom: number;
}

/** A label is a path, perhaps followed by options, whose values may hold slashes too. */
function partsOf(label: string): { folder: string; name: string } {
  const options = label.search(/ [\w-]+=/);
  const slash = label.lastIndexOf('/', options < 0 ? label.length : options);
  return { folder: label.slice(0, Math.max(0, slash)), name: label.slice(slash + 1) };
}

export const hasLongName = (label: string): boolean => partsOf(label).name.length > NARROW_LINE;

/** The scores outside any folder come first, since they have no heading. */
export function groupedByFolder(labels: string[]): string[] {
  const byFolder = new Map<string, string[]>([['', []]]);
  for (const label of labels) {
    const { folder } = partsOf(label);
    if (!byFolder.has(folder)) byFolder.set(folder, []);
    byFolder.get(folder)?.push(label);
  }
  return [...byFolder.values()].flat();
}

export function rowsFor(labels: string[]): Row[] {
  const rows: Row[] = [];
  const add = (height: number, folder: string, score?: Row['score']): void => {
    const top = rows.at(-1)?.bottom ?? 0;
    rows.push({ folder, score, top, bottom: top + height });
  };
  for (const [index, label] of labels.entries()) {
    const { folder, name } = partsOf(label);
    if (folder !== (rows.at(-1)?.folder ?? '')) add(HEADING_HEIGHT, folder);
    const lines = linesOf(name);
    add(lines.length > 1 ? TWO_LINE_HEIGHT : ONE_LINE_HEIGHT, folder, { index, label, lines });
  }
  return rows;
}

/** Where a name can be broken, from the best kind of place to the worst. */
const BREAKS = [
  / - /g,
  /[ _-]+/g,
  // After punctuation, but not before the extension.
  /[.,+&)](?!ly\b)/g,
  // Between the words of "AveMaria", or of "Opus12".
  /\p{Ll}(?=[\p{Lu}\d])|\d(?=\p{Lu})/gu,
];

/** Breaks a long name in two, between words. A name that is one word stays on one line, and loses its start. */
function linesOf(name: string): string[] {
  if (name.length <= WIDE_LINE) return [name];
  const fromMiddle = (at: number): number => Math.abs(at - name.length / 2);
  const byEvenness = (one: number, other: number): number => fromMiddle(one) - fromMiddle(other);
  const breaks = BREAKS.flatMap((separator) =>
    [...name.matchAll(separator)].map((match) => match.index + match[0].length).sort(byEvenness),
  );
  const bothLinesFit = (at: number): boolean => at <= WIDE_LINE && name.length - at <= WIDE_LINE;
  const at = breaks.find(bothLinesFit) ?? breaks.sort(byEvenness)[0];
  return at === undefined ? [name] : [name.slice(0, at), name.slice(at)];
}
