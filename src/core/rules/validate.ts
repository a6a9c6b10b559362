import { RulesError } from '../../system/wording/errors.js';
import { EngravingAction, FeatureAction } from './actions.js';
import type { Field, Fields } from './fields.js';
import { checkFields, FLAG, isName, isObject, isText, NAME, TEXT, TEXTS } from './fields.js';
import type { Choices } from './workspace.js';

const isPattern = (value: unknown): boolean => isText(value) || value instanceof RegExp;
const isFunction = (value: unknown): boolean => typeof value === 'function';
const isAction = (value: unknown): boolean => value instanceof EngravingAction || value instanceof FeatureAction;

function isWords(value: unknown): boolean {
  const words: unknown[] = Array.isArray(value) ? value.flat(Infinity) : [];
  return isName(words[0]) && words.every(isText);
}

const ruleFields = (helpers: readonly string[]): Fields => ({
  pattern: [(value) => [value].flat().every(isPattern), 'a name, a glob or a RegExp, or an array of them'],
  description: TEXT,
  targets: TEXTS,
  run: [
    (value) => isAction(value) || isWords(value) || isText(value) || isFunction(value),
    `${helpers.map((name) => `${name}(…), `).join('')}an array of a program and its arguments (all strings), a string or a function`,
  ],
  parallel: FLAG,
});
const OF_INPUT: Field = [(value) => isName(value) || isFunction(value), "a string, or a function of the input's path"];
const ENGRAVING = { workDir: OF_INPUT, output: TEXT, pointAndClick: FLAG, paper: TEXT, format: TEXT, args: TEXTS };
const OPTION = { description: TEXT, default: TEXT, choices: TEXTS, each: FLAG };
const SETTINGS: Fields = {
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

/** The fields that a rules module may give: the core's and the features'. */
export interface Vocabulary {
  rule: Fields;
  engraving: Fields;
  edition: Fields;
  settings: Fields;
}

export function vocabularyOf({ features, flags }: Pick<Choices, 'features' | 'flags'>): Vocabulary {
  const edition = Object.assign({}, ...features.map(({ editionOptions }) => editionOptions));
  return {
    rule: ruleFields(['lilypond', ...features.flatMap(({ helpers }) => Object.keys(helpers?.({}, flags) ?? {}))]),
    engraving: Object.assign({}, ENGRAVING, edition, ...features.map(({ engravingOptions }) => engravingOptions)),
    edition,
    settings: Object.assign({}, SETTINGS, ...features.map(({ settings }) => settings?.(edition))),
  };
}

export function checkModule(exports: Record<string, unknown>, source: string, vocabulary: Vocabulary): void {
  const { default: rules, settings = {}, options = {} } = exports;
  // A module may hold only settings or options. A named export `rules` is a mistake, though.
  const omitsRules = rules === undefined && !exports.rules && (exports.settings ?? exports.options);
  if (!omitsRules && !isFunction(rules) && !Array.isArray(rules)) {
    throw new RulesError(
      `${source}: the default export must be the rules.`,
      'End the file with "export default rules;".',
    );
  }
  checkFields(settings, vocabulary.settings, `${source}: settings`);
  if (!isObject(options))
    throw new RulesError(`${source}: options must be an object, such as { key: { default: 'c' } }.`);
  for (const [name, option] of Object.entries(options)) checkFields(option, OPTION, `${source}: option "${name}"`);
}

export function checkRules(rules: unknown, source: string, vocabulary: Vocabulary): void {
  if (!Array.isArray(rules)) {
    throw new RulesError(
      `${source}: the rules function must return an array.`,
      'Return [{ pattern, run }, …] from it.',
    );
  }
  for (const [index, rule] of rules.entries()) {
    const where = `${source}: rule ${index + 1}`;
    checkFields(rule, vocabulary.rule, where, 'pattern');
    if (rule.run instanceof EngravingAction) {
      checkFields({ input: rule.run.input }, { input: TEXT }, `${where}, lilypond()`, 'input');
      checkFields(rule.run.options, vocabulary.engraving, `${where}, lilypond()`);
    }
    if (rule.run instanceof FeatureAction) rule.run.check(where, vocabulary.edition);
  }
}
