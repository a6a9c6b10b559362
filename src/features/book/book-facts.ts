// Reads what the hooks in scheme/ report of a score's \books.
import type { Events } from '../../lilypond/index.js';
import { locateProgram } from '../../lilypond/installations/index.js';
import type { Side } from './pagination.js';

interface BindingEvents {
  header: [lyBook: string, level: Header['level'], ...fields: string[]];
  bookmark: [lyBook: string, level: string, page: string, title: string];
  /** The large text above a score that has no title in any header. */
  heading: [lyBook: string, text: string];
  'plans-turns': [lyBook: string, start: Side];
  'two-sided': [lyBook: string, start: Side];
  'shows-numbers': [lyBook: string];
  /** The Ghostscript that is to bind the score. */
  binder: [program: string, path: string, library: string];
}

/** The fields of one `\header`, as plain text. A missing one is `''`. */
export interface Header {
  level: 'book' | 'part' | 'score';
  pdftitle: string;
  title: string;
  piece: string;
  composer: string;
  instrument: string;
  subtitle: string;
}

/** How a \book's pages depend on where they are in the bound book. */
export interface PageNeeds {
  /** The side on which it must start, for its page turns to fall where they were planned. */
  side?: Side;
  /** The sides on which it must start for its two-sided margins to be right. Book parts may disagree. */
  marginSides: Side[];
  /** Whether it prints page numbers of its own, as in a reference or a table of contents. */
  showsNumbers: boolean;
}

/** An item of the score's own table of contents. `level` counts from 0, and `page` from 1. */
export interface OwnBookmark {
  title: string;
  level: number;
  page: number;
}

/** What binding needs to know of a score. Its \books are numbered as in `StagedFile`. */
export interface BookFacts {
  headersOf(lyBookNumber: number): Header[];
  bookmarksOf(lyBookNumber: number): OwnBookmark[];
  headingOf(lyBookNumber: number): string;
  pageNeedsOf(lyBookNumber: number): PageNeeds;
  /** The one that this LilyPond uses. */
  ghostscript(): { program: string; env: Record<string, string> };
}

/** In a markup, `B\flat` is two words. This joins them. */
function oneLine(text: string): string {
  const spaced = text.replace(/\s+/g, ' ').trim();
  return spaced.replace(/(?<=(^| )[A-H]) (?=[♭♮♯])/g, '');
}

export function bookFactsOf(reported: Events): BookFacts {
  const events = reported.as<BindingEvents>();
  const ofLyBook = <Event extends string[]>(all: Event[], lyBookNumber: number): Event[] =>
    all.filter(([number]) => Number(number) === lyBookNumber);
  return {
    headersOf: (lyBookNumber) =>
      ofLyBook(events.all('header'), lyBookNumber).map(([, level, ...fields]) => {
        const [pdftitle = '', title = '', piece = '', composer = '', instrument = '', subtitle = ''] =
          fields.map(oneLine);
        return { level, pdftitle, title, piece, composer, instrument, subtitle };
      }),
    bookmarksOf: (lyBookNumber) =>
      ofLyBook(events.all('bookmark'), lyBookNumber)
        .map(([, level, page, title]) => ({ title: oneLine(title), level: Number(level), page: Number(page) }))
        .sort((one, other) => one.page - other.page),
    headingOf: (lyBookNumber) => oneLine(ofLyBook(events.all('heading'), lyBookNumber)[0]?.[1] ?? ''),
    pageNeedsOf: (lyBookNumber) => ({
      side: ofLyBook(events.all('plans-turns'), lyBookNumber)[0]?.[1],
      marginSides: ofLyBook(events.all('two-sided'), lyBookNumber).map(([, side]) => side),
      showsNumbers: ofLyBook(events.all('shows-numbers'), lyBookNumber).length > 0,
    }),
    ghostscript() {
      const [name = 'gs', path, GS_LIB] = events.last('binder') ?? [];
      return { program: locateProgram(name, path) ?? name, env: { ...(GS_LIB && { GS_LIB }) } };
    },
  };
}
