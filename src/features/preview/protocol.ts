// What the server and the page say to each other. Files are absolute, with forward slashes.

/** `char` counts from 0 and `column` from 1, as in LilyPond's links. */
export interface Cursor {
  file: string;
  line: number;
  char: number;
  column: number;
}

export interface Message {
  severity: 'error' | 'warning';
  text: string;
  detail?: string;
  hint?: string;
  at?: Cursor;
}

/** A word of a source. `from` counts characters, from 0. */
export interface Word {
  file: string;
  line: number;
  from: number;
  text: string;
}

/** The last good engraving. */
export interface Pages {
  score: string;
  /** The name that the score had until it was renamed or moved. */
  formerScore?: string;
  pdfs: Pdf[];
  /** Which bars they hold, if not all. */
  excerpt?: string;
  /** The words that have changed since the pages before. */
  changed: Word[];
  /** Counts the edits. It stays the same after a save that changed only white space. */
  editNumber: number;
}

/** One PDF of a score. */
export interface Pdf {
  name: string;
  url: string;
  /** The number that is printed on its first page. */
  firstPage: number;
  /** The same PDF without its links to the sources. */
  cleanUrl: string;
  /** Its `Sound`, as JSON. The answer waits until LilyPond has performed the music, and is 404 if that was stopped. */
  soundUrl: string;
}

export interface State {
  /** Where mkly started. */
  root: string;
  /** The score on show. */
  score?: string;
  /** While mkly is at work: how far it is, or `''`. */
  engraving?: string;
  /** Whether each score that has been shown was good then. */
  outcomes: [score: string, isGood: boolean][];
  messages: Message[];
  pages?: Pages;
  /** An excerpt of a slow score that is newer than `pages`. It goes when the whole score is ready. */
  firstLook?: Pages;
  /** While there are no notes to show yet: what the user can do. */
  waiting?: string;
}

/** The server's events, each sent as `{ name, data }`. A page gets the last of each as it connects. */
export interface Events {
  scores: string[];
  state: State;
}

/** What a page may ask. The answer is a text for the user, or none. */
export interface Requests {
  show: string;
  edit: Cursor;
}
