import { groupBy } from '../../system/memoize.js';
import type { Document } from './binding/index.js';

export interface Placement {
  /** The book's number for the first page. */
  page: number;
  followsBlank: boolean;
}

/** Where each score starts, after so many pages. With `keepsFacing`, one of two pages starts on a left-hand page. */
export function paginate(pageCounts: readonly number[], pagesBefore: number, keepsFacing: boolean): Placement[] {
  let nextPage = pagesBefore + 1;
  return pageCounts.map((pageCount) => {
    const isRightHand = nextPage % 2 === 1;
    const followsBlank = keepsFacing && pageCount === 2 && isRightHand;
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
