// The types of a mkly-rules.ts. It may export rules as its default, and `settings` and `options` by name.
import type { NoMisspellingOf } from './misspellings.js';

/** A list of rules, or a function that is called once for each target and returns such a list. */
export type Rules = readonly Rule[] | ((context: Context) => readonly Rule[] | Promise<readonly Rule[]>);

/** How to build some targets. */
export interface Rule extends NoMisspellingOf<'pattern' | 'description' | 'targets' | 'run' | 'parallel'> {
  /** The targets that this rule takes: a name such as `'book'`, a glob such as `'hymns/*.ly'`, a RegExp, or several. */
  pattern: string | RegExp | readonly (string | RegExp)[];
  /** Shown by `--list` and by completion. */
  description?: string;
  /** Other targets to build first: names, globs, and sub-projects such as `'encore/'`. */
  targets?: readonly string[];
  /** What to do: `lilypond(…)`, `book(…)`, a program such as `['zip', 'a.zip', 'a.pdf']`, a shell command or a function. */
  run?: Engraving | Book | Words | string | (() => unknown);
  /** Lets a command run beside its neighbours, as engravings do. */
  parallel?: boolean;
}

/** What a rules function is given. Paths are from the project's folder. */
export interface Context {
  /** The target being matched, or `''` when the targets are listed. */
  target: string;
  /** The value of each option, from the command line or its default. */
  options: Record<string, string>;
  /** The start of every default output name. */
  projectName: string;
  /** The folder of this project or sub-project, in full. */
  projectDir: string;
  /** The folder in which mkly was started, in full. */
  projectRoot: string;
  /** The folder that engravings are written to. */
  outputDir: string;
  /** The shell that runs commands which are strings. */
  shellPath: string;

  /** An engraving of a score, for a rule's `run`. */
  lilypond(input: string, options?: EngravingOptions): Engraving;
  /** One PDF of what these targets engrave, in their order, for a rule's `run`. */
  book(targets: readonly string[], options?: BookOptions): Book;
  /** The files that match, in natural order. */
  glob(pattern: string): string[];
  /** `'hymns/air.ly'` gives `'air'`. */
  stem(path: string): string;
  /** `'hymns/air.ly'` gives `'hymns/'`, and `'air.ly'` gives `undefined`. */
  parent(path: string): string | undefined;
  /** The name of the project's folder. */
  cwdBase(): string;
  /** The branch in Git, Mercurial or Fossil, if there is one. */
  vcsCurrentBranch(): string | undefined;
  /** Creates a folder, and returns it. A dry run, a list and completion create nothing. */
  useDir(dir: string): string;
  /** Makes any text one word of a shell command. */
  quote(text: string): string;

  /** Inside a `run` function: runs a program, and rejects if it fails. */
  exec(words: Words): Promise<void>;
  /** Inside a `run` function: the files that the rule's `targets` have just written, in their order. */
  built(): string[];
}

/** A program and its arguments. Arrays among them are flattened. */
export type Words = readonly (string | Words)[];

/** What `lilypond()` returns. */
export interface Engraving {
  readonly [Symbol.toStringTag]: 'Engraving';
}

export interface EngravingOptions {
  /** A name inside the output folder, without `.pdf`. Default: that of the score. */
  output?: string;
  /** Links every note to its source. Default: off. */
  pointAndClick?: boolean;
  /** A paper size such as `'letter'`, in place of the `paper` option. */
  paper?: string;
  /** `'pdf'`, `'svg'`, `'png'` or `'ps'`, or several with commas, in place of the `format` option. */
  format?: string;
  /** More arguments for LilyPond. */
  args?: readonly string[];
  /** The folder that the score runs in, in place of the `workDir` setting. */
  workDir?: string | ((input: string) => string);
  /** Semitones such as `'+2'` or a key such as `'Bb'`, or several with commas, in place of `--transpose`. */
  transpose?: string;
  /** An instrument such as `'Eb'` or `'viola'`, or several with commas, in place of `--for`. */
  for?: string;
  /** Also writes an MP3 file, in place of `--audio`. */
  audio?: boolean;
  /** Also writes that and a track for each part, in place of `--practice`. */
  practice?: boolean;
}

/** What `book()` returns. */
export interface Book {
  readonly [Symbol.toStringTag]: 'Book';
}

export interface BookOptions {
  /** On the title page, and in the PDF's properties. `--title` replaces it. Default: the project's name. */
  title?: string;
  /** A line or several below the title. */
  subtitle?: string | readonly string[];
  /** A name inside the output folder, without `.pdf`. Default: the project's name and `-book`. */
  output?: string;
  /** `.pdf` or `.ly` files that come before the contents, in place of the title page. */
  front?: readonly string[];
  /** `.pdf` or `.ly` files that come after the index. */
  back?: readonly string[];
  /** Whether there is a table of contents. Default: true. */
  contents?: boolean;
  /** Whether there is an index. Default: only for more than 20 titles. */
  index?: boolean;
  /** Whether a score of two pages starts on a left-hand page, after a blank one if need be. Default: true. */
  facing?: boolean;
  /** Whether folders get headings. Default: unless the scores are named one by one, or each has a folder of its own. */
  sections?: boolean;
  /** A code such as `'fr'`, for the words "Contents" and "Index", leading articles and sorting. Default: `'en'`. */
  language?: string;
  /** Semitones such as `'+2'` or a key such as `'Bb'`, or several with commas, in place of `--transpose`. */
  transpose?: string;
  /** An instrument such as `'Eb'` or `'viola'`, or several with commas, in place of `--for`. */
  for?: string;
}

/** Every setting is optional. Paths are from the project's folder. */
export interface Settings {
  /** The start of every default output name. Default: the name of the project's folder. */
  projectName?: string;
  /** From a score's path to its output name, which may hold folders. It is for the default rules. */
  outputName?: (input: string) => string;
  /** The output folder, or a function from the branch to it. Default: `output`, or `output-<branch>`. */
  outputDir?: string | ((branch: string | undefined) => string);
  /** The branches that write to `output`. Default: main, master, trunk and default. */
  mainBranches?: readonly string[];
  /** Folders in which `\include` looks. */
  includePaths?: readonly string[];
  /**
   * The folder that scores run in, or a function from a score's path to it. Default: the output folder.
   * `'.'` is as plain `lilypond dir/file.ly`. The engraved files land in the output folder all the same.
   */
  workDir?: string | ((input: string) => string);
  /** The LilyPond to use, unless the LILYPOND variable names one: a version such as `'2.24'`, or a program. */
  lilypond?: string;
  /** Arguments for every engraving. */
  lilypondArgs?: readonly string[];
  /** Texts or patterns of messages that are neither shown nor counted, even under `--strict`. */
  tolerate?: readonly (string | RegExp)[];
  /** The shell that runs commands which are strings. */
  shellPath?: string;
  /** `false` leaves out the default rules and their options. */
  defaultRules?: boolean;
  /** The SF2, SF3 or DLS file that audio is made with. Default: MuseScore's or the system's, or else mkly's own sound. */
  soundFont?: string;
  /** The defaults for `--book`, and for every `book()`. */
  book?: Omit<BookOptions, 'output'>;
}

/** The words such as `key=bes` that the command line may hold, by name. */
export type Options = Record<string, Option>;

export interface Option {
  /** Shown by `--list` and by completion. */
  description?: string;
  /** The value when the command line gives none. */
  default?: string;
  /** The values that it may have. Default: any. */
  choices?: readonly string[];
  /** Lets it take several values with commas. The targets are planned once for each, and a rule sees one at a time. */
  each?: boolean;
}
