import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { commandLine } from '../../system/processes/quoting.js';
import { start } from '../../system/processes/start.js';
import { debug } from '../../system/wording/notices.js';
import { toArguments } from '../invocation/lilypond-options.js';
import { briefingToScheme } from '../scheme/briefing.js';
import { hooksFor, LOAD_HOOKS, loadedLazily } from '../scheme/loader.js';
import type { Engine } from './engine.js';

/** A LilyPond process for each run. `heap` holds the variables for its garbage collector. */
export function plainEngine(heap: Record<string, string>, hooks?: string): Engine {
  return async ({ lilypond, options, invocation, briefing, stdout, stderr }, abort) => {
    const hooksFile = join(briefing.tempDir, 'hooks.scm');
    writeFileSync(hooksFile, `${loadedLazily(hooks ?? hooksFor(briefing))}\n(brief! '${briefingToScheme(briefing)})`);
    const words = [lilypond.program, ...LOAD_HOOKS, ...toArguments(options), ...invocation.ending];
    debug(`plain engine: ${commandLine(words, { ...lilypond.env, ...heap })}`);
    const env = { ...lilypond.env, ...heap, MKLY_HOOKS: hooksFile, TMPDIR: briefing.tempDir };
    const { streams, exit } = await start(words, { cwd: invocation.startDir, env }, abort);
    streams.stdin?.end();
    streams.stdout?.on('data', stdout.add);
    streams.stderr?.on('data', stderr.add);
    return exit;
  };
}
