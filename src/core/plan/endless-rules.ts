// Refuses rules whose targets never come to an end.
import { RulesError } from '../../system/wording/errors.js';
import { labelOf } from './job.js';
import type { ResolvedTarget } from './resolve-targets.js';

export const nameOf = ({ project, target }: ResolvedTarget): string => labelOf({ dir: project.dir, target });

// Beyond these limits, the rules are taken to expand without end.
const MOST_TARGETS = 100_000;
const MOST_NESTING = 100;
const LONGEST_NAME = 4096;

/** `targetCount` is how many targets have been expanded so far. */
export function refuseEndlessRules(
  resolved: ResolvedTarget,
  parents: readonly ResolvedTarget[],
  targetCount: number,
): void {
  const chain = [...parents, resolved];
  const start = parents.findIndex(({ project, target }) => project === resolved.project && target === resolved.target);
  if (start >= 0) throw cycle(chain.slice(start));
  if (parents.length >= MOST_NESTING) throw endless(parents, `over ${MOST_NESTING} levels of targets`);
  if (targetCount >= MOST_TARGETS) throw endless(chain, `over ${MOST_TARGETS} targets`);
}

export function refuseEndlessName(name: string, parents: readonly ResolvedTarget[]): void {
  if (parents.length > 0 && name.length > LONGEST_NAME)
    throw endless(parents, `a name of over ${LONGEST_NAME} letters`);
}

function cycle(chain: readonly ResolvedTarget[]): RulesError {
  const names = chain.map(nameOf).join(' → ');
  return new RulesError(
    `these targets need each other in a cycle: ${names}.`,
    `Take one of them out of the other's "targets".`,
  );
}

function endless(chain: readonly ResolvedTarget[], excess: string): RulesError {
  const start = chain.slice(0, 4).map(nameOf).join(' → ');
  return new RulesError(
    `the rules expand without end, to ${excess}: ${start} → …`,
    'Make the pattern narrower than its "targets".',
  );
}
