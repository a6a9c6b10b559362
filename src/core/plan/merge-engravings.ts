import { isCommand, NAMED } from './job.js';
import type { DescribedStep } from './step.js';

/** Keeps the first of the steps that engrave or make the same thing. A step that needed one of the others needs that one. */
export function mergeEngravings(steps: readonly DescribedStep[]): DescribedStep[] {
  const kept: DescribedStep[] = [];
  const firstById = new Map<string, DescribedStep>();
  const replacements = new Map<number, number>();
  for (const given of steps) {
    const step = { ...given, needs: given.needs.map((number) => replacements.get(number) ?? number) };
    if (isCommand(step.job)) {
      kept.push(step);
      continue;
    }
    const first = firstById.get(step.job.id) ?? step;
    firstById.set(step.job.id, first);
    if (first === step) kept.push(step);
    else replacements.set(step.number, first.number);
    // A file that `all` found, and that is then named, is built even if it seems to be no score.
    const isNamed = first !== step && !step.resolved.found && step.job.target === first.job.target;
    if (isNamed && first.job.kind === 'engraving') first.job = { ...first.job, ...NAMED };
  }
  return kept;
}
