import { failure, type Result } from './result.js';
import type { Listener } from './schedule.js';

/** One score may lack what was asked for. If every score does, they all fail, and each says why. */
export function failIfNothingMatched(results: readonly Result[], listener: Listener): readonly Result[] {
  const engravings = results.filter(({ job, status }) => job.kind === 'engraving' && status !== 'left-out');
  if (!engravings.every(({ status }) => status === 'no-match')) return results;
  return results.map((result) => {
    if (result.status !== 'no-match') return result;
    const { job, reason, seconds, printed } = result;
    const failed = { ...failure(job, { message: reason }), seconds, printed };
    listener.finished(failed);
    return failed;
  });
}
