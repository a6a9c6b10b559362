import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { commandLine } from '../../system/processes/quoting.js';
import { start } from '../../system/processes/start.js';
import { debug } from '../../system/wording/notices.js';
import { programOf, USUAL_FILES } from '../scheme/loader.js';
import { trackFollowUp } from './follow-up.js';
import { Messages } from './messages.js';
import type { Engine } from './run.js';

/** A LilyPond process for each run. `heap` holds the variables for its garbage collector. */
export function plainEngine(heap: Record<string, string>, usual = USUAL_FILES): Engine {
  return async (run, abort) => {
    const { score, invocation, tempDir } = run;
    const messages = new Messages();
    const hooksFile = join(tempDir, 'hooks.scm');
    const code = `${messages.definition} (configure! '${run.config()})`;
    writeFileSync(hooksFile, programOf({ usual, added: run.hooks, code }));
    const words = [...run.words, ...invocation.ending];
    debug(`plain engine: ${commandLine(words, { ...score.lilypond.env, ...heap })}`);
    const env = { ...score.lilypond.env, ...heap, MKLY_HOOKS: hooksFile, TMPDIR: tempDir };
    const child = await start(words, { cwd: invocation.startDir, env }, abort);
    child.streams.stdin?.end();
    messages.listen(child, (stream, text) => run[stream].add(text));
    const doneEarly = messages.next('following-up').then(() => {
      run.followUp = trackFollowUp(run.followUpDir, child.exit, child.kill);
      return { code: 0 };
    });
    return Promise.race([doneEarly, child.exit]);
  };
}
