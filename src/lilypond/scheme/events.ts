import { bytesOf } from '../../system/disk/paths.js';

/** The kinds of event that the usual hooks emit, and the fields of each. */
interface UsualKinds {
  diverting: [];
  started: [];
  unloaded: [why: string];
  'newer-patch': [version: string];
  book: [number: string, name: string, firstPage: string];
  /** A \book has a score, and not only text. */
  music: [];
  phrase: [english: string, translated: string];
  log: [file: string];
  /** After an error: the commands and variables that the score had in the end. */
  commands: string[];
  ghostscript: [log: string];
  parsed: [];
  stage: [stage: string, movement?: string, bar?: string];
  read: [file: string];
  wrote: [file: string];
  unresolved: [path: string, folder: string, wasTaken: '#t' | '#f', file?: string, line?: string];
  /** Plain LilyPond would find another file for a path, or none (`''`). */
  differs: [path: string, how: 'search' | 'access', found: string, plain: string, file?: string, line?: string];
  /** A shell command in the score names one of its outputs, which is still in the staging folder. */
  'not-in-place': [path: string, file?: string, line?: string];
  /** The score has run a program to its end, or has started one that it may still talk to. */
  program: [how: 'succeeded' | 'failed' | 'started', file?: string, line?: string];
  link: [path: string, meant: string];
  font: [wanted: string, used: string];
  paper: [width: string, height: string];
}

/** The events of one run. In the file, NUL separates the fields, and a record separator ends each event. */
export class Events<Kinds = UsualKinds> {
  readonly #events: string[][];

  constructor(tempDir: string) {
    const records = String(bytesOf(`${tempDir}/events`)).split('\x1e');
    this.#events = records.slice(0, -1).map((record) => record.split('\0'));
  }

  /** The same events, for a feature that knows the kinds which its own hooks emit. */
  as<OwnKinds>(): Events<OwnKinds> {
    return this as unknown as Events<OwnKinds>;
  }

  /** The distinct events of one kind, in the order of their first occurrence. */
  all<Kind extends keyof Kinds>(kind: Kind): Kinds[Kind][] {
    const distinct = new Map(
      this.#events.filter(([first]) => first === kind).map((event) => [event.join('\0'), event]),
    );
    return [...distinct.values()].map((event) => event.slice(1) as Kinds[Kind]);
  }

  last<Kind extends keyof Kinds>(kind: Kind): Kinds[Kind] | undefined {
    return this.#events.findLast(([first]) => first === kind)?.slice(1) as Kinds[Kind] | undefined;
  }

  has(kind: keyof Kinds): boolean {
    return this.last(kind) !== undefined;
  }
}
