import { resolve } from 'node:path';
import type { Context, Options, Rule, Settings } from '../../api.js';
import { matches } from '../../system/disk/globs.js';
import { EngravingAction } from './actions.js';
import { callSetting, defaults, type Layer, rulesOf } from './layer.js';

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
  /** This project under each combination of its options' values. `Workspace.project` returns the first. */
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

  /** This variant's values of the options that have several, as in `{ paper: 'a4' }`. */
  get varyingOptions(): Record<string, string> {
    const varies = ([name, value]: [string, string]): boolean =>
      this.variants.some(({ context }) => context.options[name] !== value);
    return Object.fromEntries(Object.entries(this.context.options).filter(varies));
  }

  /** The same as a label, as in `paper=a4`. Absent if the project has only one variant. */
  get variant(): string | undefined {
    const words = Object.entries(this.varyingOptions).map(([name, value]) => `${name}=${value}`);
    return words.length > 0 ? words.join(' ') : undefined;
  }

  /** The variants that a rule of `parent` builds. They have its value of each option, if any variant has that value. */
  variantsFor(parent?: Project): Project[] {
    const shared = Object.entries(parent?.context.options ?? {}).filter(([name, value]) =>
      this.variants.some(({ context }) => context.options[name] === value),
    );
    return this.variants.filter(({ context }) => shared.every(([name, value]) => context.options[name] === value));
  }

  async match(target: string): Promise<Match | undefined> {
    if (!this.#matches.has(target)) this.#matches.set(target, await this.#firstMatch(target));
    return this.#matches.get(target);
  }

  /** A layer's rules when no target is being matched, as for `--list`. */
  listed(layer: Layer): Promise<readonly Rule[]> {
    return rulesOf(layer, { ...this.context, target: '' });
  }

  async #firstMatch(target: string): Promise<Match | undefined> {
    for (const layer of this.layers) {
      const rules = (await rulesOf(layer, { ...this.context, target })).filter((rule) => ruleMatches(rule, target));
      if (rules.length > 0)
        return { target, layer, rules: layer === defaults ? rules.map(this.#withOutputName) : rules };
    }
    return undefined;
  }

  /** Applies the `outputName` setting to a default rule. */
  readonly #withOutputName = (rule: Rule): Rule => {
    const { outputName } = this.settings;
    if (!outputName || !(rule.run instanceof EngravingAction)) return rule;
    const { input, options } = rule.run;
    const output = callSetting(this.layers, 'outputName', outputName, input) + (options.pointAndClick ? '-pacON' : '');
    return { ...rule, run: new EngravingAction(input, { ...options, output }) };
  };
}

export const patternsOf = (rule: Rule): (string | RegExp)[] => [rule.pattern].flat();

export function ruleMatches(rule: Rule, target: string): boolean {
  // Unlike test(), search() keeps no state in a global RegExp.
  return patternsOf(rule).some((pattern) =>
    typeof pattern === 'string' ? matches(pattern, target) : target.search(pattern) >= 0,
  );
}
