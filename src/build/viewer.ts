import { shown } from '../system/disk/paths.js';
import { loadExeca } from '../system/processes/start.js';
import { warnOnce } from '../system/wording/notices.js';
import type { Result } from './result.js';
import { outputsOf, wentWell } from './result.js';

const OPENERS: Record<string, string> = { darwin: 'open', win32: 'explorer' };

/** The pages of the first engraving that has any. If that one failed, a part is no substitute. */
export function scoreAmong(results: readonly Result[]): string | undefined {
  const first = results.find(
    (result) => result.job.kind === 'engraving' && (!wentWell(result) || outputsOf(result).some(isPage)),
  );
  if (!first) warnOnce('there is nothing to open: no engraving made a page.');
  return outputsOf(first).find(isPage);
}

export async function openViewer(file: string): Promise<void> {
  const { execa } = await loadExeca();
  const opener = OPENERS[process.platform] ?? 'xdg-open';
  // Explorer splits a name at its commas, unless it is in quotes.
  const word = opener === 'explorer' ? `"${file}"` : file;
  const options = {
    stdio: 'ignore',
    detached: true,
    cleanup: false,
    reject: false,
    windowsVerbatimArguments: true,
  } as const;
  const child = execa(opener, [word], options);
  // An opener may live as long as its viewer, but one that finds none fails soon. Explorer always exits with 1.
  const ended = await Promise.race([
    child,
    new Promise<undefined>((resolve) => setTimeout(() => resolve(undefined), 1000)),
  ]);
  if (ended?.failed && opener !== 'explorer') {
    const cause = ended.code === 'ENOENT' ? `${opener} is not installed` : `${opener} found none`;
    warnOnce(`there is no viewer to open ${shown(file)} with: ${cause}. Open the file yourself.`);
  }
}

const isPage = (file: string): boolean => /\.(pdf|svg|png|ps)$/.test(file);
