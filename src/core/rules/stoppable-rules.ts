import { once } from '../../system/memoize.js';
import { makeSignalsFatal } from '../../system/processes/signals.js';
import type { Workspace } from './workspace.js';

/** Plans while signals are caught. If that loads the user's rules, which may loop, a signal ends mkly at once. */
export async function withStoppableRules<T>(workspace: Workspace, plan: () => Promise<T>): Promise<T> {
  let catchSignalsAgain: (() => void) | undefined;
  workspace.beforeLoadingRules = once(async () => {
    catchSignalsAgain = await makeSignalsFatal();
  });
  try {
    return await plan();
  } finally {
    workspace.beforeLoadingRules = undefined;
    catchSignalsAgain?.();
  }
}
