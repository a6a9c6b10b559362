import type { Context, Options, Rule, Rules, Settings } from '../../api.js';
import { shown } from '../../system/disk/paths.js';
import { debug } from '../../system/wording/notices.js';
import defaultRules, { options as defaultOptions } from './defaults.js';
import { settingsWithHome } from './home-paths.js';
import { loadModule, withPlace } from './load-module.js';
import type { Vocabulary } from './validate.js';
import { checkModule, checkRules } from './validate.js';

/** One rules module, loaded and checked. */
export interface Layer {
  /** Absent for the default rules. */
  file?: string;
  /** Its name in messages. */
  source: string;
  settings: Settings;
  options: Options;
  rules: Rules;
  /** What its rules are checked against. The default rules need no check. */
  vocabulary?: Vocabulary;
}

export const defaults: Layer = {
  source: 'the default rules',
  settings: {},
  options: defaultOptions,
  rules: defaultRules,
};

export async function loadLayer(file: string, vocabulary: Vocabulary): Promise<Layer> {
  const source = shown(file);
  const exports = await loadModule(file);
  checkModule(exports, source, vocabulary);
  debug(`rules loaded: ${source}`);
  const { default: rules = [], settings = {}, options = {} } = exports as Partial<Layer> & { default?: Rules };
  return { file, source, settings: settingsWithHome(settings), options, rules, vocabulary };
}

export async function rulesOf({ file, source, rules, vocabulary }: Layer, context: Context): Promise<readonly Rule[]> {
  try {
    const list = typeof rules === 'function' ? await rules(context) : rules;
    if (vocabulary) checkRules(list, source, vocabulary);
    return list;
  } catch (error) {
    // The default rules throw only UserErrors.
    if (!file) throw error;
    throw withPlace(error, file, error instanceof ReferenceError ? hintForHelper(error.message, context) : undefined);
  }
}

/** A rule that was copied from another file may use a helper that this file's function does not take. */
function hintForHelper(message: string, context: Context): string | undefined {
  const name = /^(\w+) is not defined$/.exec(message)?.[1];
  return name && name in context
    ? `Add it to the helpers that the rules start with, as in: ({ ${name} }) =>`
    : undefined;
}

/** Calls a setting that is a function, which must return a string that is not empty. */
export function callSetting<Given>(
  layers: readonly Layer[],
  name: keyof Settings,
  setting: (given: Given) => string,
  given: Given,
): string {
  try {
    const answer = setting(given);
    if (typeof answer === 'string' && answer !== '') return answer;
    throw new Error(`settings: the ${name} function must return a name, but for "${given}" it did not.`);
  } catch (error) {
    throw withPlace(error, (layers.find((layer) => layer.settings[name]) ?? layers[0])?.file ?? '');
  }
}
