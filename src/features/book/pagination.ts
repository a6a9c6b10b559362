import { groupBy } from '../../system/memoize.js';
import type { Document } from './binding/index.js';

export interface Placement {
  /** The book's number for the first page. */
  page: number;
  followsBlank: boolean;
}

export type Side = 'left' | 'right';

export const sideOf = (page: number): Side => (page % 2 === 1 ? 'right' : 'left');

/** Pages that stay together, and the side on which they must start, if that matters. */
export interface Block {
  pageCount: number;
  side?: Side;
}

/** Where each block starts, after so many pages. */
export function paginate(blocks: readonly Block[], pagesBefore: number): Placement[] {
  let nextPage = pagesBefore + 1;
  return blocks.map(({ pageCount, side }) => {
    const followsBlank = side !== undefined && side !== sideOf(nextPage);
    const page = followsBlank ? nextPage + 1 : nextPage;
    nextPage = page + pageCount;
    return { page, followsBlank };
  });
}

export const pageCountOf = (documents: readonly Document[]): number =>
  documents.reduce((sum, { pageCount }) => sum + pageCount, 0);

/** The paper of most documents. Of equally common ones, it is the first. */
export function commonestPaper(documents: readonly Document[]): { width: number; height: number } {
  const byPaper = groupBy(documents, ({ width, height }) => [`${Math.round(width)} ${Math.round(height)}`]);
  const [commonest] = [...byPaper.values()].reduce((most, group) => (group.length > most.length ? group : most));
  const { width, height } = commonest as Document;
  return { width, height };
}
