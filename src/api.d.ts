/** Every setting is optional. Paths are relative to the project's folder. */
export interface Settings {
  /** The start of every default output name. Default: the name of the project's folder. */
  projectName?: string;
  /** The output folder, or a function from the branch to it. */
  outputDir?: string | ((branch: string | undefined) => string);
  /** The branches that write to `output/`. Default: main, master, trunk and default. */
  mainBranches?: readonly string[];
  /** The shell for string commands. */
  shellPath?: string;
  /** The LilyPond to use, unless `$LILYPOND` names one: a program, or a version such as `'2.24'`. */
  lilypond?: string;
  /** Arguments for every engraving. */
  lilypondArgs?: readonly string[];
  /** Folders in which `\include` looks. */
  includePaths?: readonly string[];
  /**
   * The folder that scores run in, or a function from a score's path to it. Default: the output folder.
   * `'.'` is as plain `lilypond dir/file.ly`. The engraved files land in the output folder all the same.
   */
  workDir?: string | ((input: string) => string);
  /** From a score's path to its output name, which may hold folders. It is for the default rules. */
  outputName?: (input: string) => string;
  /** Texts or patterns of messages that are neither shown nor counted, even under `--strict`. */
  tolerate?: readonly (string | RegExp)[];
  /** `false` leaves out the default rules and their options. */
  defaultRules?: boolean;
}

/** The `name=value` words that the command line may hold. */
export type Options = Record<string, Option>;

export interface Option {
  /** Shown by `--list` and by completion. */
  description?: string;
  default?: string;
  /** The values that it may have. Default: any. */
  choices?: readonly string[];
  /** Lets it take several values with commas. The targets are planned once for each, and a rule sees one at a time. */
  each?: boolean;
}

/** A list of rules, or a function that is called once for each target and returns one. */
export type Rules = readonly Checked[] | ((context: Context) => readonly Checked[] | Promise<readonly Checked[]>);

export interface Rule {
  /** The targets that this rule takes: a name, a glob or a RegExp, or an array of them. */
  pattern: string | RegExp | readonly (string | RegExp)[];
  /** Shown by `--list` and by completion. */
  description?: string;
  /** Other targets to build first: names, globs and `folder/` switches. */
  targets?: readonly string[];
  /** An engraving, a program with its arguments, a shell command or a function. */
  run?: Engraving | Words | string | (() => unknown);
  /** Lets a command run beside its neighbours, as engravings do. */
  parallel?: boolean;
}

/** A program and its arguments. Nested arrays are flattened. */
export type Words = readonly (string | Words)[];

export interface EngravingOptions {
  /** A name without extension inside the output folder. Default: the input's. */
  output?: string;
  /** Links every note to its source. Default: off. */
  pointAndClick?: boolean;
  /** A LilyPond paper size, in place of the `paper` option. */
  paper?: string;
  /** pdf, svg, png or ps, or several with commas, in place of the `format` option. */
  format?: string;
  /** More arguments for LilyPond. */
  args?: readonly string[];
  /** The folder that the score runs in, in place of the `workDir` setting. */
  workDir?: Settings['workDir'];
}

/** What `lilypond()` returns. Its insides are mkly's own. */
export interface Engraving {
  readonly [Symbol.toStringTag]: 'Engraving';
}

export interface Context {
  /** The target being matched, or `''` when listing. */
  target: string;
  /** The `name=value` words, with defaults. */
  options: Record<string, string>;
  /** Where mkly started. */
  projectRoot: string;
  /** The folder of this project or sub-project. */
  projectDir: string;
  projectName: string;
  /** Relative to `projectDir`. */
  outputDir: string;
  /** The shell for string commands. */
  shellPath: string;
  /** An engraving, for a rule's `run`. */
  lilypond(input: string, options?: EngravingOptions): Engraving;
  /** Creates a folder (not in a dry run, list or completion) and returns it. */
  useDir(dir: string): string;
  vcsCurrentBranch(): string | undefined;
  /** `'foo/bar'` gives `'foo/'`; `'foo'` gives `undefined`. */
  parent(path: string): string | undefined;
  /** The base name of `projectDir`. */
  cwdBase(): string;
  /** The base name less its extension. */
  stem(path: string): string;
  /** The matching files, in natural order. */
  glob(pattern: string): string[];
  /** Makes text safe for a string command. */
  quote(text: string): string;
  /** Runs a program from a function action, and rejects if it fails. */
  exec(words: Words): Promise<void>;
  /** In a function action: the files that the rule's `targets` wrote in this run, in the order of the plan. */
  built(): string[];
}

// TypeScript allows extra fields in what a function returns, so a misspelt one has to be forbidden by name:
// these are the names that stray from the spelling of every real field at some letter, and two that stop short.
type Checked = Rule & { [Field in `${Stray}${string}` | 'target' | 'desc']?: never };
type Stray = Exclude<`${Starts<keyof Rule>}${Letters<'abcdefghijklmnopqrstuvwxyz'>}`, Starts<keyof Rule>>;
type Starts<Word> = Word extends `${infer First}${infer Rest}` ? '' | `${First}${Starts<Rest>}` : '';
type Letters<Word> = Word extends `${infer First}${infer Rest}` ? First | Letters<Rest> : never;
