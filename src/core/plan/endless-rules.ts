// The errors for rules whose targets never come to an end.
import { RulesError } from '../../system/wording/errors.js';
import { labelOf } from './job.js';
import type { ResolvedTarget } from './resolve-targets.js';

export const nameOf = ({ project, target }: ResolvedTarget): string => labelOf({ dir: project.dir, target });

export function cycle(chain: readonly ResolvedTarget[]): RulesError {
  const names = chain.map(nameOf).join(' → ');
  return new RulesError(
    `these targets need each other in a cycle: ${names}.`,
    `Take one of them out of the other's "targets".`,
  );
}

export function endless(chain: readonly ResolvedTarget[], excess: string): RulesError {
  const start = chain.slice(0, 4).map(nameOf).join(' → ');
  return new RulesError(
    `the rules expand without end, to ${excess}: ${start} → …`,
    'Make the pattern narrower than its "targets".',
  );
}
