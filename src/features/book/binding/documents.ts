import { open, readFile } from 'node:fs/promises';
import { shown } from '../../../system/disk/paths.js';
import { codeOf, messageOf, UserError } from '../../../system/wording/errors.js';
import { Pdf } from './pdf.js';
import type { Document } from './types.js';

const HEADER_BYTES = 2048;

export const isPostScript = (file: string): boolean => file.endsWith('.ps');

/** Throws a UserError for a file that is missing, damaged, encrypted or without pages. */
export async function readDocument(file: string): Promise<Document> {
  try {
    if (isPostScript(file)) return await readPostScript(file);
    const pdf = await Pdf.parse(file, await readFile(file));
    return { file, pageCount: pdf.pages.length, ...pdf.firstPageSize() };
  } catch (error) {
    if (error instanceof UserError) throw error;
    if (codeOf(error) === 'ENOENT') throw new UserError(`${shown(file)} does not exist.`, 'Check its name.');
    const reason = codeOf(error) ?? messageOf(error);
    throw new UserError(`${shown(file)} cannot be read (${reason}).`, 'Check that it is a file that you can open.');
  }
}

/** LilyPond's PostScript sets no page size. Only the comments at its start give it. */
async function readPostScript(file: string): Promise<Document> {
  const handle = await open(file);
  const { buffer } = await handle.read(Buffer.alloc(HEADER_BYTES)).finally(() => handle.close());
  const header = buffer.toString('latin1');
  const pageCount = Number(/^%%Pages: (\d+)/m.exec(header)?.[1]);
  const [, width, height] = (/^%%DocumentMedia: .* ([\d.]+) ([\d.]+) \d+ \(\) \(\)/m.exec(header) ?? []).map(Number);
  if (!pageCount || !width || !height) {
    throw new UserError(`${shown(file)} has no pages of LilyPond's.`, 'Check that the score prints something.');
  }
  return { file, pageCount, width, height };
}
