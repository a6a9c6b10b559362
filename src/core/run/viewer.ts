import { shown } from '../../system/disk/paths.js';
import { launch, opener } from '../../system/processes/launch.js';
import { warnOnce } from '../../system/wording/notices.js';
import { keepsFilesAside } from '../extension.js';
import type { Job } from '../plan/job.js';
import { outputsOf, type Result, wentWell } from './result.js';

/** The file to open: the pages of the first engraving or feature's job that has any. If the score failed, no part is opened instead. */
export function scoreAmong(results: readonly Result[]): string | undefined {
  const first = results.find(
    (result) => isViewable(result.job) && (!wentWell(result) || outputsOf(result).some(isPage)),
  );
  if (!first) warnOnce('there is nothing to open: no engraving made a page.');
  return outputsOf(first).find(isPage);
}

export async function openViewer(file: string): Promise<void> {
  const cause = await launch([opener, file]);
  if (cause) warnOnce(`there is no viewer to open ${shown(file)} with: ${cause}. Open the file yourself.`);
}

const isViewable = (job: Job): boolean => job.kind === 'feature' || (job.kind === 'engraving' && !keepsFilesAside(job));
const isPage = (file: string): boolean => /\.(pdf|svg|png|ps)$/.test(file);
