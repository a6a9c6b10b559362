import { expandAsInputs } from '../../core/plan/expand-targets.js';
import type { Step } from '../../core/plan/step.js';
import { isEngravingStep } from '../../core/plan/step.js';
import { cleanOutputFolder } from '../../core/rules/actions.js';
import { defaults } from '../../core/rules/layer.js';
import type { Project } from '../../core/rules/project.js';
import type { Workspace } from '../../core/rules/workspace.js';
import { BookAction } from './action.js';
/** The steps of `--book`: a book for each variant, as if a rule said `book(words)`. */
export async function* expandAsBook(workspace: Workspace, words: readonly string[]): AsyncIterable<Step> {
  const action = new BookAction(words.length > 0 ? words : ['all']);
  const steps = yield* expandAsInputs(workspace, words, action);
  if (steps.every(({ rule }) => rule.run === cleanOutputFolder)) return;

  const scores = steps.filter(isEngravingStep);
  const dirs = new Set(scores.map(({ resolved }) => resolved.project.dir));
  const [onlyDir] = dirs.size === 1 ? dirs : [];
  const host = await workspace.project(onlyDir ?? workspace.choices.root);
  const rule = { pattern: 'book', run: action };
  for (const project of host.variants) {
    const needs = scores.filter((step) => belongsTo(project, step));
    const resolved = { project, target: 'book', layer: defaults, rules: [rule], ready: true };
    yield { resolved, rule, ruleIndex: 0, needs, inputs: [needs], isTopLevel: true, within: [] };
  }
}

const belongsTo = (variant: Project, { resolved: { project } }: Step): boolean =>
  project.variantsFor(variant).includes(project);
