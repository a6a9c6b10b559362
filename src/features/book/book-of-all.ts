import { expandAsInputs } from '../../core/plan/expand-targets.js';
import type { Step } from '../../core/plan/step.js';
import { isEngravingStep } from '../../core/plan/step.js';
import { cleanOutputFolder } from '../../core/rules/actions.js';
import { defaults } from '../../core/rules/layer.js';
import type { Project } from '../../core/rules/project.js';
import type { Workspace } from '../../core/rules/workspace.js';
import { BookAction } from './action.js';

/**
 * The steps of `--book`: a book for each variant, as if a rule said `book(words)`. The commands after the last score
 * wait for the books, so that `--book all upload` sends the new one.
 */
export async function* expandAsBook(workspace: Workspace, words: readonly string[]): AsyncIterable<Step> {
  const { root } = workspace.choices;
  const action = new BookAction(words.length > 0 ? words : ['all']);
  const { steps, inputs } = await collect(expandAsInputs(workspace, words, action));
  if (steps.every(({ rule }) => rule.run === cleanOutputFolder)) return yield* steps;

  const scores = inputs.filter(isEngravingStep);
  const dirs = new Set(scores.map(({ resolved }) => resolved.project.dir));
  const [onlyDir] = dirs.size === 1 ? dirs : [];
  const host = await workspace.project(onlyDir ?? root);
  const books = host.variants.map((project) => bookStep(project, action, scores));

  const firstLaterStep = steps.findLastIndex(isEngravingStep) + 1;
  yield* steps.slice(0, firstLaterStep);
  yield* books;
  for (const step of steps.slice(firstLaterStep)) {
    step.needs = [...step.needs.filter((need) => !isEngravingStep(need)), ...books];
    yield step;
  }
}

/** `steps` has each step once. `inputs` has each as often as the words lead to it. */
async function collect(walk: AsyncGenerator<Step, Step[]>): Promise<{ steps: Step[]; inputs: Step[] }> {
  const steps = [];
  for (;;) {
    const { done, value } = await walk.next();
    if (done) return { steps, inputs: value };
    steps.push(value);
  }
}

function bookStep(project: Project, action: BookAction, scores: readonly Step[]): Step {
  const rule = { pattern: 'book', run: action };
  const needs = scores.filter((step) => belongsTo(project, step));
  const resolved = { project, target: 'book', layer: defaults, rules: [rule], ready: true };
  return { resolved, rule, ruleIndex: 0, needs, inputs: [needs], isTopLevel: true, within: [] };
}

const belongsTo = (variant: Project, { resolved: { project } }: Step): boolean =>
  project.variantsFor(variant).includes(project);
