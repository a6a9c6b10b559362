import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { commandLine } from '../../system/processes/quoting.js';
import { start } from '../../system/processes/start.js';
import { debug } from '../../system/wording/notices.js';
import { programOf } from '../scheme/loader.js';
import type { Engine } from './run.js';

/** A LilyPond process for each run. `heap` holds the variables for its garbage collector. */
export function plainEngine(heap: Record<string, string>, hooks?: string[]): Engine {
  return async (run, abort) => {
    const { score, invocation, tempDir, stdout, stderr } = run;
    const hooksFile = join(tempDir, 'hooks.scm');
    const code = `(configure! '${run.config()})`;
    writeFileSync(hooksFile, programOf({ hooks: hooks ?? run.hooks, extraHooks: score.extraHooks, code }));
    const words = [...run.words, ...invocation.ending];
    debug(`plain engine: ${commandLine(words, { ...score.lilypond.env, ...heap })}`);
    const env = { ...score.lilypond.env, ...heap, MKLY_HOOKS: hooksFile, TMPDIR: tempDir };
    const { streams, exit } = await start(words, { cwd: invocation.startDir, env }, abort);
    streams.stdin?.end();
    streams.stdout?.on('data', stdout.add);
    streams.stderr?.on('data', stderr.add);
    return exit;
  };
}
