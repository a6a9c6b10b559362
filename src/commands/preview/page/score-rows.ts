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

/** Breaks a long name in two: after a dash between words if both halves fit, or else at a word near its middle. */
function linesOf(name: string): string[] {
  if (name.length <= WIDE_LINE) return [name];
  const middle = Math.floor(name.length / 2);
  const breaksAfter = (separator: RegExp): number[] =>
    [...name.matchAll(separator)].map((match) => match.index + match[0].length);
  const fits = (at: number): boolean => at <= WIDE_LINE && name.length - at <= WIDE_LINE;
  const afterDash = breaksAfter(/ - /g).findLast(fits);
  const [afterWord] = breaksAfter(/[ _-]/g)
    .filter((at) => Math.abs(at - middle) < name.length / 4)
    .sort((one, other) => Math.abs(one - middle) - Math.abs(other - middle));
  const at = afterDash ?? afterWord ?? middle;
  return [name.slice(0, at), name.slice(at)];
}
