// Reads what for-binding.scm reports of a score's \books.
import type { Events } from '../../lilypond/index.js';
import { locateProgram } from '../../lilypond/installations/index.js';

interface BindingEvents {
  header: [lyBook: string, level: Header['level'], ...fields: string[]];
  bookmark: [lyBook: string, level: string, page: string, title: string];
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
        const [pdftitle = '', title = '', piece = '', composer = ''] = fields.map(oneLine);
        return { level, pdftitle, title, piece, composer };
      }),
    bookmarksOf: (lyBookNumber) =>
      ofLyBook(events.all('bookmark'), lyBookNumber)
        .map(([, level, page, title]) => ({ title: oneLine(title), level: Number(level), page: Number(page) }))
        .sort((one, other) => one.page - other.page),
    ghostscript() {
      const [name = 'gs', path, GS_LIB] = events.last('binder') ?? [];
      return { program: locateProgram(name, path) ?? name, env: { ...(GS_LIB && { GS_LIB }) } };
    },
  };
}
