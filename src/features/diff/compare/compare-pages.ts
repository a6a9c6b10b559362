// Tells whether two PDFs look the same. Their bytes differ even for one source.
import { createHash } from 'node:crypto';
import { basename, dirname } from 'node:path';
import type { PDFObject, PDFPageLeaf } from '@cantoo/pdf-lib';
import type { Events } from '../../../lilypond/index.js';
import { locateProgram } from '../../../lilypond/installations/index.js';
import { PDFArray, PDFDict, PDFRawStream, PDFRef } from '../../../system/pdf-objects.js';
import type { ParsedPdf } from '../../../system/pdf-pages.js';
import { start } from '../../../system/processes/start.js';
import type { DiffEvents } from '../hooks.js';

const DRAW_PAGES = ['-q', '-dSAFER', '-dNOPAUSE', '-dBATCH', '-dShowAnnots=false', '-sDEVICE=png16m'];
const [COARSE_DPI, FINE_DPI] = [50, 300];

/** The numbers of the pages that are not drawn by the same commands with the same fonts and images. */
export function pagesDrawnDifferently(before: ParsedPdf, after: ParsedPdf): number[] {
  const [old, now] = [digestsOf(before), digestsOf(after)];
  return (old.length > now.length ? old : now).flatMap((_, index) => (old[index] === now[index] ? [] : index + 1));
}

function digestsOf({ context, pages }: ParsedPdf): string[] {
  const digests = new Map<PDFRef, string>();
  function describe(object: PDFObject | undefined): string {
    if (object instanceof PDFRef) {
      if (!digests.has(object)) {
        // Resources may refer to themselves.
        digests.set(object, 'itself');
        digests.set(object, digestOf(describe(context.lookup(object))));
      }
      return digests.get(object) as string;
    }
    if (object instanceof PDFRawStream) return describe(object.dict) + digestOf(object.contents);
    if (object instanceof PDFDict) return `<${object.entries().map(([key, value]) => key + describe(value))}>`;
    return object instanceof PDFArray ? `[${object.asArray().map(describe)}]` : String(object);
  }
  const partsOf = (page: PDFPageLeaf) => [page.MediaBox(), page.Contents(), page.Resources()];
  return pages.map((page) => digestOf(partsOf(page).map(describe).join()));
}

const digestOf = (data: string | Uint8Array): string => createHash('sha256').update(data).digest('hex');

/** Whether LilyPond's Ghostscript draws the same pixels for these pages of both files. If it fails, they differ. */
export async function haveSamePixels(
  files: readonly string[],
  pages: readonly number[],
  events: Events<DiffEvents>,
  abort: AbortSignal,
): Promise<boolean> {
  const [name = 'gs', path, GS_LIB] = events.last('ghostscript-program') ?? [];
  async function pixelsOf(file: string, some: readonly number[], dpi: number): Promise<string | undefined> {
    // On Windows, Ghostscript takes only ASCII names, as a staged file's own name is.
    const output = [`-r${dpi}`, `-sPageList=${some.join()}`, '-sOutputFile=-', basename(file)];
    const words = [locateProgram(name, path) ?? name, ...DRAW_PAGES, ...output];
    const env = { ...(GS_LIB && { GS_LIB }) };
    const { streams, exit } = await start(
      words,
      { cwd: dirname(file), env, stdio: ['ignore', 'pipe', 'ignore'] },
      abort,
    );
    const hash = createHash('sha256');
    for await (const chunk of streams.stdout ?? []) hash.update(chunk);
    return (await exit).code === 0 ? hash.digest('hex') : undefined;
  }

  async function agree(some: readonly number[], dpi: number): Promise<boolean> {
    const [old, now] = await Promise.all(files.map((file) => pixelsOf(file, some, dpi)));
    return old !== undefined && old === now;
  }

  // A new layout mostly shows at a glance.
  return (await agree(pages.slice(0, 1), COARSE_DPI)) && agree(pages, FINE_DPI);
}
