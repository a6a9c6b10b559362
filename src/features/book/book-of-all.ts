import { resolve } from 'node:path';
import { expandAsInputs } from '../../core/plan/expand-targets.js';
import type { Step } from '../../core/plan/step.js';
import { isEngravingStep } from '../../core/plan/step.js';
import { cleanOutputFolder } from '../../core/rules/actions.js';
import { defaults } from '../../core/rules/layer.js';
import type { Project } from '../../core/rules/project.js';
import type { Workspace } from '../../core/rules/workspace.js';
import { BookAction } from './action.js';
import { completeOptions } from './options.js';

/**
 * The steps of `--book`: a book for each variant, as if a rule said `book(words)`. The commands after the last score
 * wait for the books, so that `--book all upload` sends the new one.
 */
export async function* expandAsBook(workspace: Workspace, words: readonly string[]): AsyncIterable<Step> {
  const { root, flags } = workspace.choices;
  const action = new BookAction(words.length > 0 ? words : ['all']);
  const { steps, inputs } = await collect(expandAsInputs(workspace, words, action));
  if (steps.every(({ rule }) => rule.run === cleanOutputFolder)) return yield* steps;

  const scores = inputs.filter(isEngravingStep);
  const dirs = new Set(scores.map(({ resolved }) => resolved.project.dir));
  const [onlyDir] = dirs.size === 1 ? dirs : [];
  const host = await workspace.project(onlyDir ?? root);
  // Only now is it known whose settings apply.
  action.options = completeOptions({}, host.settings, flags);

  const firstLaterStep = steps.findLastIndex(isEngravingStep) + 1;
  yield* steps.slice(0, firstLaterStep);
  const inserts: Step[][] = [];
  for (const file of action.insertedScores) {
    inserts.push(yield* expandAsInputs(workspace, [resolve(host.dir, file)], action));
  }
  const books = host.variants.map((project) => bookStep(project, action, [scores, ...inserts]));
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

function bookStep(project: Project, action: BookAction, lists: readonly Step[][]): Step {
  const rule = { pattern: 'book', run: action };
  const inputs = lists.map((steps) => steps.filter((step) => belongsTo(project, step)));
  const resolved = { project, target: 'book', layer: defaults, rules: [rule], ready: true };
  return { resolved, rule, ruleIndex: 0, needs: inputs.flat(), inputs, isTopLevel: true, within: [] };
}

const belongsTo = (variant: Project, { resolved: { project } }: Step): boolean =>
  project.variantsFor(variant).includes(project);
