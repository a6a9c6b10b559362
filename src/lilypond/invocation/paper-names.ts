// The names that LilyPond takes for `paper=`, from its paper.scm. A test compares them with the LilyPond in use.

const series = (prefix: string): string[] => Array.from({ length: 11 }, (_, number) => `${prefix}${number}`);

const IN_COMMON_USE = [
  ...['a', 'b', 'c'].flatMap(series),
  ...['letter', 'legal', 'tabloid', 'ledger', 'executive', 'folio', 'quarto'],
];
const RARE = [
  ...series('pa'),
  ...['2a0', '4a0', 'f4', '11x17', '17x11', 'statement', 'half letter', 'super-b', 'engineering f'],
  ...['junior-legal', 'government-letter', 'government-legal', 'philippine-legal'],
  ...['ansi a', 'ansi b', 'ansi c', 'ansi d', 'ansi e', 'arch a', 'arch b', 'arch c', 'arch d', 'arch e', 'arch e1'],
  ...['octavo', 'monarch', 'foolscap', 'post', 'large post', 'crown', 'demy', 'double demy', 'quad demy', 'medium'],
  ...['broadsheet', 'royal', 'elephant', 'atlas', 'imperial', 'antiquarian'],
];

/** The source of a regular expression for these sizes, each with or without an orientation. */
const patternOf = (names: string[]): string => `(?:${names.join('|')})(?: ?(?:landscape|portrait))?`;

export const ANY_PAPER = patternOf([...IN_COMMON_USE, ...RARE]);
export const COMMON_PAPER = patternOf(IN_COMMON_USE);

export const isPaperName = (name: string): boolean => new RegExp(`^${ANY_PAPER}$`).test(name);
