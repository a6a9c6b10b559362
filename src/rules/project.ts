import { resolve } from 'node:path';
import type { Context, Options, Rule, Settings } from '../api.js';
import { matches } from '../system/disk/globs.js';
import { EngravingAction } from './context.js';
import { askSetting, defaults, type Layer, rulesOf } from './layer.js';

/** The rules that take a target, all from one layer. */
export interface Match {
  target: string;
  layer: Layer;
  rules: Rule[];
}

/** A folder, with its layers of rules in order of priority, and one value for each option. */
export class Project {
  readonly dir: string;
  /** Absolute. */
  readonly outputDir: string;
  /** The same project under every choice among the values of its options. The first is the one to look at. */
  variants: Project[] = [this];
  readonly #matches = new Map<string, Match | undefined>();

  constructor(
    readonly layers: readonly Layer[],
    readonly settings: Settings,
    readonly declared: Options,
    readonly context: Omit<Context, 'target'>,
  ) {
    this.dir = context.projectDir;
    this.outputDir = resolve(this.dir, context.outputDir);
  }

  /** The options in which it differs from its other variants, as they are typed. */
  get variant(): string | undefined {
    const differs = ([name, value]: [string, string]): boolean =>
      this.variants.some(({ context }) => context.options[name] !== value);
    return (
      Object.entries(this.context.options)
        .filter(differs)
        .map((option) => option.join('='))
        .join(' ') || undefined
    );
  }

  /** The variants for a rule of `asker` to build: those with its values, where there are any. */
  variantsFor(asker?: Project): Project[] {
    const agrees = ({ context }: Project): boolean =>
      Object.entries(asker?.context.options ?? {}).every(
        ([name, value]) =>
          context.options[name] === value || !this.variants.some((each) => each.context.options[name] === value),
      );
    return this.variants.filter(agrees);
  }

  async match(target: string): Promise<Match | undefined> {
    if (!this.#matches.has(target)) this.#matches.set(target, await this.#firstMatch(target));
    return this.#matches.get(target);
  }

  /** A layer's rules as it gives them for a list. */
  listed(layer: Layer): Promise<readonly Rule[]> {
    return rulesOf(layer, { ...this.context, target: '' });
  }

  async #firstMatch(target: string): Promise<Match | undefined> {
    for (const layer of this.layers) {
      const rules = (await rulesOf(layer, { ...this.context, target })).filter((rule) => takes(rule, target));
      if (rules.length > 0) return { target, layer, rules: layer === defaults ? rules.map(this.#named) : rules };
    }
    return undefined;
  }

  /** A default rule under the `outputName` setting. */
  readonly #named = (rule: Rule): Rule => {
    const { outputName } = this.settings;
    if (!outputName || !(rule.run instanceof EngravingAction)) return rule;
    const { input, options } = rule.run;
    const output = askSetting(this.layers, 'outputName', outputName, input) + (options.pointAndClick ? '-pacON' : '');
    return { ...rule, run: new EngravingAction(input, { ...options, output }) };
  };
}

export const patternsOf = (rule: Rule): (string | RegExp)[] => [rule.pattern].flat();

export function takes(rule: Rule, target: string): boolean {
  // Unlike test(), search() keeps no state in a global RegExp.
  return patternsOf(rule).some((pattern) =>
    typeof pattern === 'string' ? matches(pattern, target) : target.search(pattern) >= 0,
  );
}
