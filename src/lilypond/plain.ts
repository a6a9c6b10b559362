import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { debug } from '../system/notices.js';
import { start } from '../system/process.js';
import { commandLine } from '../system/shell.js';
import { briefingToScheme, HOOKS, LOAD_HOOKS } from './briefing.js';
import type { Engine } from './engine.js';
import { toArguments } from './options.js';

/** A LilyPond process for each run. */
export const plain: Engine = async ({ lilypond, options, invocation, briefing, stdout, stderr }, abort) => {
  const hooksFile = join(briefing.tempDir, 'hooks.scm');
  writeFileSync(hooksFile, `${HOOKS}\n(brief! '${briefingToScheme(briefing)})`);
  const words = [lilypond.program, ...LOAD_HOOKS, ...toArguments(options), ...invocation.ending];
  debug(`plain engine: ${commandLine(words, lilypond.env)}`);
  const env = { ...lilypond.env, MKLY_HOOKS: hooksFile, TMPDIR: briefing.tempDir };
  const { streams, exit } = await start(words, { cwd: invocation.startDir, env, stdin: 'ignore' }, abort);
  streams.stdout?.on('data', stdout.add);
  streams.stderr?.on('data', stderr.add);
  return exit;
};
