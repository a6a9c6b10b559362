import { decode } from '../disk/encoding.js';
import { bytesOf } from '../disk/paths.js';
import { compareVersions } from '../installations/versions.js';
import { once } from '../memoize.js';
import { outlineOf } from './outline.js';
import { lineAt, withoutComments, withoutScheme } from './tokens.js';

const INCLUDE = /(?<!\\)\\include\s*"([^"\n]+)"/g;

/** One file's text, and what can be told from it without LilyPond. */
export class Source {
  readonly #whole: string;
  /** Without comments. */
  readonly text: string;
  readonly includes: string[];
  /** Whether Scheme works out the name of an include. */
  readonly computesIncludes: boolean;
  /** If so, the strings that look like such names. */
  readonly mayInclude: string[];
  /** The latest `\version` in it. */
  readonly version?: string;
  readonly outline = once(() => outlineOf(this.#whole));
  /** The includes that no Scheme can skip. */
  readonly sureIncludes = once(() => this.strings(INCLUDE, withoutComments(withoutScheme(this.#whole))));
  /** What it calls its books in so many words. */
  readonly bookNames = once(() => ({
    names: this.strings(/(?:\\bookOutputName|output-filename)[\s=#]*"([^"]+)"/g),
    suffixes: this.strings(/(?:\\bookOutputSuffix|output-suffix)[\s=#]*"([^"]+)"/g),
  }));

  constructor(readonly file: string) {
    this.#whole = decode(bytesOf(file));
    this.text = withoutComments(this.#whole);
    this.includes = this.strings(INCLUDE);
    this.computesIncludes = /\\include\s*[#$\\]|parser-(include|parse)-string/.test(this.text);
    const names = this.computesIncludes ? this.strings(/"([^"\n\\]+\.i?ly)\\?"/g) : [];
    this.mayInclude = names.filter((name) => !this.includes.includes(name));
    this.version = this.strings(/\\version\s*"(\d+\.\d+(?:\.\d+)?)/g)
      .sort(compareVersions)
      .at(-1);
  }

  /** The first group of each match. */
  strings(pattern: RegExp, text = this.text): string[] {
    return [...text.matchAll(pattern)].map(([, found = '']) => found);
  }

  lineOf(pattern: RegExp): number | undefined {
    const index = this.text.search(pattern);
    return index < 0 ? undefined : lineAt(this.text, index);
  }
}
