// The books that --book makes of the command line's targets.

import type { NewStep, Step } from '../../core/plan/step.js';
import { BookAction, EngravingAction } from '../../core/rules/context.js';
import { defaults } from '../../core/rules/layer.js';
import type { Project } from '../../core/rules/project.js';
import type { Workspace } from '../../core/rules/workspace.js';
import { UserError } from '../../system/wording/errors.js';

export const isEngravingStep = ({ rule }: Step): boolean => rule.run instanceof EngravingAction;

/** A step for each variant, as if a rule said `book(targets)`. `scores` are the steps that the targets engrave. */
export async function booksOfAll(workspace: Workspace, scores: readonly Step[]): Promise<NewStep[]> {
  const dirs = new Set(scores.map(({ resolved }) => resolved.project.dir));
  const [onlyDir] = dirs.size === 1 ? dirs : [];
  const host = await workspace.project(onlyDir ?? workspace.choices.root);
  const rule = { pattern: 'book', run: new BookAction([], {}) };
  return host.variants.map((project) => {
    const needs = scores.filter((step) => belongsTo(project, step)).map(({ number }) => number);
    const resolved = { project, target: 'book', layer: defaults, rules: [rule], ready: true };
    return { resolved, rule, ruleIndex: 0, needs, isTopLevel: true, book: { scores: needs, inserts: new Map() } };
  });
}

const belongsTo = (variant: Project, { resolved: { project } }: Step): boolean =>
  project.variantsFor(variant).includes(project);

export function nothingToBind(targets: readonly string[]): UserError {
  const named = targets.length > 0 ? `"${targets.join('", "')}"` : 'an empty list';
  return new UserError(
    `there is nothing to bind: ${named} engraves no score.`,
    'Name the scores, or "all" for every one.',
  );
}
