import type { Header } from './book-facts.js';

/** How a score is listed. */
export interface Titles {
  title: string;
  /** A set of tunes is in the index under each of their titles. */
  indexTitles: string[];
  composer: string;
}

/** `pdftitle`, else `title`, else the titles or `piece`s of the movements, else `fileName`. */
export function titlesOf(headers: readonly Header[], fileName: string): Titles {
  const ofBook = headers.find(({ level }) => level === 'book');
  const inner = headers.filter(({ level }) => level !== 'book');
  const composer = ofBook?.composer || distinct(inner.map((header) => header.composer)).join(' / ');

  const title = ofBook?.pdftitle || ofBook?.title;
  if (title) return { title, indexTitles: [title], composer };
  const partTitles = distinct(inner.filter(({ level }) => level === 'part').map(nameOf));
  const movements = partTitles.length > 0 ? partTitles : distinct(inner.map(nameOf));
  const names = movements.length > 0 ? movements : [ofBook?.piece || fileName];
  return { title: names.join(' / '), indexTitles: names, composer };
}

const nameOf = ({ pdftitle, title, piece }: Header): string => pdftitle || title || piece;
const distinct = (texts: readonly string[]): string[] => [...new Set(texts)].filter(Boolean);
