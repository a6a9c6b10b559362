import type { Bookmark } from './binding/index.js';
import type { OwnBookmark } from './book-facts.js';

export interface BookmarkedEntry {
  title: string;
  section: string;
  page: number;
  bookmarks: OwnBookmark[];
}

/** A bookmark for each entry, below one for its section if it has any. An entry's own bookmarks go below it. */
export function bookmarksFor(entries: readonly BookmarkedEntry[]): Bookmark[] {
  const top: Bookmark[] = [];
  for (const [index, { title, section, page, bookmarks }] of entries.entries()) {
    const startsSection = section !== '' && section !== entries[index - 1]?.section;
    if (startsSection) top.push({ title: section, page, children: [] });
    const siblings = section === '' ? top : (top.at(-1) as Bookmark).children;
    siblings.push({ title, page, children: nested(bookmarks, page - 1) });
  }
  return top;
}

function nested(bookmarks: readonly OwnBookmark[], pagesBefore: number): Bookmark[] {
  const top: Bookmark[] = [];
  for (const { title, level, page } of bookmarks) {
    let siblings = top;
    for (let depth = 0; depth < level; depth++) siblings = siblings.at(-1)?.children ?? siblings;
    siblings.push({ title, page: pagesBefore + page, children: [] });
  }
  return top;
}
