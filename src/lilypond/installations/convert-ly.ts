import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withScratch } from '../../system/disk/scratch.js';
import { Capture } from '../../system/processes/capture.js';
import { start } from '../../system/processes/start.js';
import { HintedError } from '../../system/wording/errors.js';
import type { Installation } from './installation.js';
import { toolCommand, toolFolderOf } from './tools.js';

const HIDDEN_VERSION = '\\hiddenFromConvertLy';

/** What a text becomes, and what convert-ly leaves to be done by hand. `name` is for an error. */
export async function convertLy(
  lilypond: Installation,
  { text, from, name }: { text: string; from: string; name: string },
  abort: AbortSignal,
): Promise<{ text: string; byHand: string }> {
  const tool = toolCommand(toolFolderOf(lilypond.program), 'convert-ly');
  if (!tool) throw new HintedError(`there is no convert-ly beside ${lilypond.program}.`, 'Install all of LilyPond.');
  return withScratch(async (scratch) => {
    const copy = join(scratch.temp, 'copy.ly');
    // It would rewrite every \version, those in comments too, and it refuses one such as 2.19.
    writeFileSync(copy, text.replaceAll('\\version', HIDDEN_VERSION));
    const versions = [`--from=${[...from.split('.'), '0'].slice(0, 3).join('.')}`, `--to=${lilypond.version}`];
    const words = [...tool, '--edit', '--no-version', '--loglevel=WARN', ...versions, copy];
    const { streams, exit } = await start(words, { env: { ...lilypond.env, PYTHONUTF8: '1' }, stdio: 'pipe' }, abort);
    const stderr = new Capture();
    streams.stderr?.on('data', stderr.add);
    const { code } = await exit;
    const byHand = stderr.text.replace(/\r?\n\s*\n/g, '\n').trim();
    if (code !== 0) throw new HintedError(`convert-ly failed on ${name}:`, byHand);
    return {
      text: readFileSync(copy, 'utf8').replaceAll('\r\n', '\n').replaceAll(HIDDEN_VERSION, '\\version'),
      byHand,
    };
  });
}
