import { basename, dirname } from 'node:path';
import { isFile, isSource, real, shown, slashed } from '../system/disk/paths.js';
import { withScratch } from '../system/disk/scratch.js';
import { warnOnce } from '../system/wording/notices.js';
import { plainEngine } from './engines/plain.js';
import { Run } from './engines/run.js';
import { logsIncludes } from './installations/versions.js';
import { entryOf, type Score } from './invocation/score.js';
import { PARSING_HOOKS } from './scheme/loader.js';

const parser = plainEngine({}, PARSING_HOOKS);

/** The sources that a score reads, by names that only LilyPond can work out too. Nothing is engraved. */
export function filesReadBy(given: Score, abort: AbortSignal): Promise<string[]> {
  const score = { ...given, workDir: given.workDir ?? given.dir };
  const options = [...(score.runs[0] ?? []), { name: 'include', value: slashed(dirname(entryOf(score).file)) }];
  return withScratch(async (scratch) => {
    const run = new Run(score, options, { scratch });
    if (await endlessIncludes(run, abort)) return [];
    const { events } = await run.on(parser, abort);
    return events()
      .all('read')
      .flatMap(([file]) => (isSource(file) && isFile(file) ? real(file) : []));
  });
}

/** No guard lets a file be opened this often inside itself. */
const MAX_SELF_NESTING = 100;

/**
 * The chain of files that include each other without end, if the text shows one and LilyPond does run in it. It would
 * fill the memory, and only its fullest log tells: that has "[name" for a file that it opens, and "]" at the end.
 */
export async function endlessIncludes(
  { score, options, settings }: Run,
  abort: AbortSignal,
): Promise<string[] | undefined> {
  const cycle = score.catalogue.library.cycleIn(entryOf(score));
  if (!cycle) return undefined;
  if (!logsIncludes(score.lilypond.version)) {
    const chain = cycle.map(shown).join(' → ');
    warnOnce(`these files may include each other without end: ${chain}\nIf LilyPond hangs, press Ctrl-C.`);
    return undefined;
  }
  const tooDeep = new AbortController();
  const open: string[] = [];
  function onLog(chunk: Buffer): void {
    for (const [token] of String(chunk).matchAll(/\[[^[\]\n]*|]/g)) {
      if (token === ']') open.pop();
      else open.push(basename(token.slice(1).trim()));
    }
    if (open.filter((name) => name === basename(cycle?.[0] ?? '')).length > MAX_SELF_NESTING) tooDeep.abort();
  }
  const verbose = new Run(score, [...options, { name: 'verbose' }], { scratch: settings.scratch, onLog });
  await verbose.on(parser, AbortSignal.any([abort, tooDeep.signal]));
  return tooDeep.signal.aborted ? cycle : undefined;
}
