import { RulesError, suggest } from '../../system/wording/errors.js';
import { BookAction, EngravingAction } from './context.js';

/** What a field must be: a test, and its description for an error message. */
type Kind = [test: (value: unknown) => boolean, words: string];

const isText = (value: unknown): boolean => typeof value === 'string' && !value.includes('\0');
const isName = (value: unknown): boolean => isText(value) && value !== '';
const isPattern = (value: unknown): boolean => isText(value) || value instanceof RegExp;
const isFunction = (value: unknown): boolean => typeof value === 'function';
const isAction = (value: unknown): boolean => value instanceof EngravingAction || value instanceof BookAction;
const isObject = (value: unknown): value is object => typeof value === 'object' && !!value && !Array.isArray(value);

function isWords(value: unknown): boolean {
  const words: unknown[] = Array.isArray(value) ? value.flat(Infinity) : [];
  return isName(words[0]) && words.every(isText);
}

const TEXT: Kind = [isText, 'a string'];
const NAME: Kind = [isName, 'a string that is not empty'];
const FLAG: Kind = [(value) => typeof value === 'boolean', 'true or false'];
const TEXTS: Kind = [(value) => Array.isArray(value) && value.every(isText), 'an array of strings'];

const RULE: Record<string, Kind> = {
  pattern: [(value) => [value].flat().every(isPattern), 'a name, a glob or a RegExp, or an array of them'],
  description: TEXT,
  targets: TEXTS,
  run: [
    (value) => isAction(value) || isWords(value) || isText(value) || isFunction(value),
    'lilypond(…), book(…), an array of a program and its arguments (all strings), a string or a function',
  ],
  parallel: FLAG,
};
const OF_INPUT: Kind = [(value) => isName(value) || isFunction(value), "a string, or a function of the input's path"];
const ENGRAVING = { workDir: OF_INPUT, output: TEXT, pointAndClick: FLAG, paper: TEXT, format: TEXT, args: TEXTS };
const PAGE_FILES: Kind = [
  (value) => Array.isArray(value) && value.every((each) => isText(each) && /\.(pdf|ly)$/i.test(each)),
  'an array of .pdf or .ly files',
];
const BOOK = {
  title: TEXT,
  output: TEXT,
  front: PAGE_FILES,
  back: PAGE_FILES,
  contents: FLAG,
  index: FLAG,
  facing: FLAG,
};
const TARGETS: Kind = [
  (value) => Array.isArray(value) && value.every(isName),
  "an array such as ['air.ly', 'reels/*.ly']",
];
const OPTION = { description: TEXT, default: TEXT, choices: TEXTS, each: FLAG };
const SETTINGS: Record<string, Kind> = {
  projectName: NAME,
  outputDir: [(value) => isName(value) || isFunction(value), 'a string, or a function of the branch'],
  mainBranches: TEXTS,
  shellPath: NAME,
  lilypond: NAME,
  lilypondArgs: TEXTS,
  includePaths: TEXTS,
  workDir: OF_INPUT,
  outputName: [isFunction, "a function of the input's path"],
  tolerate: [
    (value) => Array.isArray(value) && value.every((each) => isPattern(each) && each !== ''),
    'an array of texts and RegExps',
  ],
  defaultRules: FLAG,
};

export function checkModule(exports: Record<string, unknown>, source: string): void {
  const { default: rules, settings = {}, options = {} } = exports;
  // A module may hold only settings or options. A named export `rules` is a mistake, though.
  const omitsRules = rules === undefined && !exports.rules && (exports.settings ?? exports.options);
  if (!omitsRules && !isFunction(rules) && !Array.isArray(rules)) {
    throw new RulesError(
      `${source}: the default export must be the rules.`,
      'End the file with "export default rules;".',
    );
  }
  checkFields(settings, SETTINGS, `${source}: settings`);
  if (!isObject(options))
    throw new RulesError(`${source}: options must be an object, such as { key: { default: 'c' } }.`);
  for (const [name, option] of Object.entries(options)) checkFields(option, OPTION, `${source}: option "${name}"`);
}

export function checkRules(rules: unknown, source: string): void {
  if (!Array.isArray(rules)) {
    throw new RulesError(
      `${source}: the rules function must return an array.`,
      'Return [{ pattern, run }, …] from it.',
    );
  }
  for (const [index, rule] of rules.entries()) {
    const where = `${source}: rule ${index + 1}`;
    checkFields(rule, RULE, where, 'pattern');
    if (rule.run instanceof EngravingAction) {
      checkFields({ input: rule.run.input }, { input: TEXT }, `${where}, lilypond()`, 'input');
      checkFields(rule.run.options, ENGRAVING, `${where}, lilypond()`);
    }
    if (rule.run instanceof BookAction) {
      checkFields({ targets: rule.run.targets }, { targets: TARGETS }, `${where}, book()`, 'targets');
      checkFields(rule.run.options, BOOK, `${where}, book()`);
    }
  }
}

function checkFields(value: unknown, kinds: Record<string, Kind>, where: string, needed?: string): void {
  const fields = (): string => `The fields are ${Object.keys(kinds).join(', ')}.`;
  if (!isObject(value)) throw new RulesError(`${where} must be an object.`, fields());
  for (const [field, given] of Object.entries(value)) {
    const kind = Object.hasOwn(kinds, field) ? kinds[field] : undefined;
    if (!kind) {
      const near = suggest(field, Object.keys(kinds));
      throw new RulesError(`${where} has an unknown field "${field}".`, `${near}${fields()}`);
    }
    const [test, words] = kind;
    if (given !== undefined && !test(given)) throw new RulesError(`${where}: "${field}" must be ${words}.`);
  }
  if (needed && Reflect.get(value, needed) === undefined) {
    throw new RulesError(`${where} has no "${needed}".`, `Give it ${kinds[needed]?.[1]}.`);
  }
}
