import type { Options } from '../../api.js';
import { asTyped } from '../../system/processes/quoting.js';
import { suggest, UserError } from '../../system/wording/errors.js';
import type { Flag } from '../feature.js';

export class WrongChoice extends UserError {
  constructor(
    readonly option: string,
    readonly value: string,
    choices: readonly string[],
  ) {
    super(`${option} cannot be "${value}".`, `${suggest(value, choices)}Choose from ${choices.join(', ')}.`);
  }
}

/** The values of each declared option, from the command line or its default. Only an `each` option has several. */
export function optionValues(declared: Options, given: ReadonlyMap<string, string>): Map<string, string[]> {
  const values = new Map<string, string[]>();
  for (const [name, { default: fallback, choices, each }] of Object.entries(declared)) {
    const text = given.get(name) ?? fallback;
    if (text === undefined) continue;
    // A list of formats is checked item by item, but stays one value: it makes no variants.
    const items = each || name === 'format' ? text.split(',') : [text];
    const wrong = items.find((item) => choices?.includes(item) === false);
    if (choices && wrong !== undefined) {
      throw new WrongChoice(name, wrong, choices);
    }
    if (each && items.length > 1 && items.includes('')) {
      throw new UserError(`${name}=${text} has an empty value.`, 'Put a comma only between two values, with no space.');
    }
    values.set(name, each ? [...new Set(items)] : [text]);
  }
  return values;
}

/** Every way to pick one value of each option. The first has all the first values. */
export function combinationsOf(values: ReadonlyMap<string, string[]>): Record<string, string>[] {
  let combinations: Record<string, string>[] = [{}];
  for (const [name, list] of values) {
    combinations = combinations.flatMap((picked) => list.map((value) => ({ ...picked, [name]: value })));
  }
  return combinations;
}

/** An option has to be declared by one of the projects that are built, not by each. */
export function checkDeclared(
  given: ReadonlyMap<string, string>,
  declarations: readonly Options[],
  flags: readonly Flag[],
): void {
  const known = [...new Set(declarations.flatMap(Object.keys))];
  const unknown = [...given.keys()].find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const flag = flags.find(({ option }) => option.required && option.long === `--${unknown}`);
  if (flag) {
    const meant = `${flag.option.long} ${asTyped(given.get(unknown) ?? '')}`;
    throw new UserError(`there is no option "${unknown}".`, `Did you mean the flag ${meant}?`);
  }
  const hint =
    known.length > 0 ? `The options here are ${known.join(', ')}.` : 'Declare it in the "options" export of the rules.';
  throw new UserError(`there is no option "${unknown}".`, `${suggest(unknown, known)}${hint}`);
}
