import { basename, dirname } from 'node:path';
import { isFile, isSource, real, shown, slashed } from '../system/disk/paths.js';
import { withScratch } from '../system/disk/scratch.js';
import { warnOnce } from '../system/wording/notices.js';
import { plainEngine } from './engines/plain.js';
import { Run } from './engines/run.js';
import { logsIncludes } from './installations/versions.js';
import { entryOf, type Score } from './invocation/score.js';
import { PARSING } from './scheme/loader.js';

const parser = plainEngine({});

/** Has LilyPond parse a score without engraving it, and returns the sources that it read, computed includes too. */
export function filesReadBy(given: Score, abort: AbortSignal): Promise<string[]> {
  const score = { ...given, workDir: given.workDir ?? given.dir, hooks: [PARSING] };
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

/** A cycle that Scheme guards ends long before a file is open this many times at once. */
const MAX_SELF_NESTING = 100;

/** In the verbose log, `[name` means that a file is opened, and `]` that it is closed. */
const OPEN_OR_CLOSE = /\[[^[\]\n]*|]/g;

/**
 * The chain of files that include each other without end, if any. LilyPond would fill the memory on it. A cycle in the
 * text may be guarded by Scheme, so it is confirmed by a parse-only run, which is stopped once it nests too deeply.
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
  const firstInCycle = basename(cycle[0] ?? '');
  const open: string[] = [];
  function onLog(chunk: Buffer): void {
    for (const [token] of String(chunk).matchAll(OPEN_OR_CLOSE)) {
      if (token === ']') open.pop();
      else open.push(basename(token.slice(1).trim()));
    }
    const nesting = open.filter((name) => name === firstInCycle).length;
    if (nesting > MAX_SELF_NESTING) tooDeep.abort();
  }
  const verbose = new Run({ ...score, hooks: [PARSING] }, [...options, { name: 'verbose' }], {
    scratch: settings.scratch,
    onLog,
  });
  await verbose.on(parser, AbortSignal.any([abort, tooDeep.signal]));
  return tooDeep.signal.aborted ? cycle : undefined;
}
