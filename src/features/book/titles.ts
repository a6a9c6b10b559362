import { foldName } from '../../system/disk/paths.js';
import { groupBy } from '../../system/memoize.js';
import type { Header } from './book-facts.js';

/** How a score is listed. */
export interface Titles {
  title: string;
  /** A set of tunes is in the index under each of their titles. */
  indexTitles: string[];
  composer: string;
  /** What may tell it from another score of this title, the most helpful first. */
  details: string[];
}

/** Where a score comes from. `edition` is its key or instrument, if it has one. */
export interface Origin {
  fileName: string;
  edition: string;
  path: string;
}

/** `pdftitle`, else `title`, else the titles or `piece`s of the movements, else the heading, else the file's name. */
export function titlesOf(headers: readonly Header[], heading: string, { fileName, edition, path }: Origin): Titles {
  const ofBook = headers.find(({ level }) => level === 'book');
  const inner = headers.filter(({ level }) => level !== 'book');
  const composer = ofBook?.composer || distinct(inner.map((header) => header.composer)).join(' / ');
  const first = (field: keyof Header): string => headers.map((header) => header[field]).find(Boolean) ?? '';
  const details = [first('instrument'), first('subtitle'), composer, edition, fileName, path];

  const title = ofBook?.pdftitle || ofBook?.title;
  if (title) return { title, indexTitles: [title], composer, details };
  const partTitles = distinct(inner.filter(({ level }) => level === 'part').map(nameOf));
  const movements = partTitles.length > 0 ? partTitles : distinct(inner.map(nameOf));
  const names = movements.length > 0 ? movements : [ofBook?.piece || heading || fileName];
  return { title: names.join(' / '), indexTitles: names, composer, details };
}

const nameOf = ({ pdftitle, title, piece }: Header): string => pdftitle || title || piece;
const distinct = (texts: readonly string[]): string[] => [...new Set(texts)].filter(Boolean);

/** Adds details to the titles that would read the same, until they differ. A reprise keeps its title. */
export function withDistinctTitles<Entry extends Titles>(entries: readonly Entry[]): Entry[] {
  const listings = entries.map((entry) => ({ entry, added: [] as string[] }));
  const detailCount = entries[0]?.details.length ?? 0;
  for (let rank = 0; rank < detailCount; rank++) {
    const alike = groupBy(listings, ({ entry, added }) => [foldName(withDetails(entry.title, added))]);
    for (const group of alike.values()) {
      const details = group.map(({ entry }) => entry.details[rank] ?? '');
      if (new Set(details.map(foldName)).size === 1) continue;
      for (const [index, { entry, added }] of group.entries()) {
        const detail = details[index] ?? '';
        if (detail && detail !== entry.title) added.push(detail);
      }
    }
  }
  return listings.map(({ entry, added }) => ({
    ...entry,
    title: withDetails(entry.title, added),
    indexTitles: entry.indexTitles.map((title) => withDetails(title, added)),
  }));
}

const withDetails = (title: string, details: readonly string[]): string =>
  details.length > 0 ? `${title} (${details.join(', ')})` : title;
