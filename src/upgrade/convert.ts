import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { shown } from '../disk/paths.js';
import { makeTempFolder, removeScratch } from '../disk/scratch.js';
import { toolCommand, toolFolderOf } from '../installations/tools.js';
import { Capture } from '../processes/capture.js';
import { start } from '../processes/start.js';
import { withoutComments } from '../sources/tokens.js';
import { STAMP, stampFor, type Upgrade } from './selection.js';

export interface Converted extends Upgrade {
  newBytes: Buffer;
  /** What convert-ly says that it cannot do. */
  byHand: string;
}

/** Has convert-ly work on copies, `lanes` at a time. It changes none of the user's files. */
export async function convertAll(
  upgrades: readonly Upgrade[],
  lanes: number,
  abort: AbortSignal,
): Promise<Converted[]> {
  const scratch = makeTempFolder();
  const converted: Converted[] = [];
  const queue = upgrades.entries();
  async function lane(): Promise<void> {
    for (const [index, upgrade] of queue)
      converted[index] = await convert(upgrade, join(scratch, `${index}.ly`), abort);
  }
  const outcomes = await Promise.allSettled(Array.from({ length: lanes }, lane));
  removeScratch(scratch);
  const failure = outcomes.find((outcome) => outcome.status === 'rejected');
  if (failure) throw failure.reason;
  return converted;
}

const VERSION = /(\\version\s*")[^"]*"/g;

async function convert(upgrade: Upgrade, copy: string, abort: AbortSignal): Promise<Converted> {
  const { file, bytes, text, from, to, lilypond } = upgrade;
  if (!from) return { ...upgrade, newBytes: Buffer.from(text), byHand: '' };
  const tool = toolCommand(toolFolderOf(lilypond.program), 'convert-ly');
  if (!tool) throw new Error(`there is no convert-ly beside ${lilypond.program}.\nInstall all of LilyPond.`);
  // convert-ly refuses a version such as 2.19.
  const fullVersion = [...from.split('.'), '0'].slice(0, 3).join('.');
  const before = text.replace(VERSION, `$1${fullVersion}"`).replace(/\r\n?/g, '\n');
  writeFileSync(copy, before);

  const words = [
    ...tool,
    '--edit',
    '--no-version',
    '--loglevel=WARN',
    `--from=${fullVersion}`,
    `--to=${lilypond.version}`,
    copy,
  ];
  const env = { ...lilypond.env, PYTHONUTF8: '1' };
  const { streams, exit } = await start(words, { env, stdio: 'pipe' }, abort);
  const said = new Capture();
  streams.stderr?.on('data', said.add);
  const { code } = await exit;
  const byHand = said.text.replace(/\r?\n\s*\n/g, '\n').trim();
  if (code !== 0) throw new Error(`convert-ly failed on ${shown(file)}:\n${byHand}`);

  const after = readFileSync(copy, 'utf8').replaceAll('\r\n', '\n');
  if (after === before && !hasVersion(text) && !upgrade.encoding) return { ...upgrade, newBytes: bytes, byHand };
  const mark = String(bytes).startsWith('\ufeff') ? '\ufeff' : '';
  const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
  return { ...upgrade, newBytes: Buffer.from(mark + withVersion(after, to).replaceAll('\n', lineEnd)), byHand };
}

const hasVersion = (text: string): boolean => withoutComments(text).search(VERSION) >= 0 || STAMP.test(text);

function withVersion(text: string, version: string): string {
  if (withoutComments(text).search(VERSION) >= 0) return text.replace(VERSION, `$1${version}"`);
  return STAMP.test(text) ? text.replace(STAMP, stampFor(version)) : `${stampFor(version)}\n${text}`;
}
