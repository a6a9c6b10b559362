import { basename } from 'node:path';
import type { Result } from '../../core/run/result.js';
import { isFinished, readSound } from '../../music/index.js';
import { bytesOf } from '../../system/disk/paths.js';
import { once } from '../../system/memoize.js';
import { debug } from '../../system/wording/notices.js';
import { excerptOf } from '../excerpt/describe-excerpt.js';
import { withoutSourceLinks } from './clean-pdf.js';
import type { Pages, Pdf } from './protocol.js';

type Content = Buffer | string | undefined;

export const isPdf = (file: string): boolean => file.endsWith('.pdf');

/** The PDFs that the page may fetch, each with its clean copy and its sound. Those two are made on the first request. */
export class ServedPdfs {
  readonly #contents = new Map<string, () => Promise<Content>>();
  #count = 0;

  /** Serves the PDFs of an engraving under new addresses. */
  add({ aside }: Result): Pdf[] {
    const excerpt = aside && excerptOf(aside.events);
    const pdfs = aside?.files.filter(({ to }) => isPdf(to)) ?? [];
    return pdfs.map(({ from, to, lyBookNumber, firstPage }) => {
      const id = ++this.#count;
      const urls = { url: `${id}.pdf`, cleanUrl: `${id}-clean.pdf`, soundUrl: `${id}-sound.json` };
      const pdf = bytesOf(from);
      const sound = async (): Promise<Content> => {
        const files = await aside?.followUp;
        return files && isFinished(files) ? soundJsonOf(files, lyBookNumber, excerpt?.movement) : undefined;
      };
      this.#contents.set(urls.url, async () => pdf);
      this.#contents.set(urls.soundUrl, once(sound));
      this.#contents.set(
        urls.cleanUrl,
        once(() => withoutSourceLinks(pdf)),
      );
      return { name: basename(to), firstPage, ...urls };
    });
  }

  keepOnly(shown: readonly (Pages | undefined)[]): void {
    const pdfs = shown.flatMap((pages) => pages?.pdfs ?? []);
    const urls = pdfs.flatMap(({ url, cleanUrl, soundUrl }) => [url, cleanUrl, soundUrl]);
    for (const url of this.#contents.keys()) {
      if (!urls.includes(url)) this.#contents.delete(url);
    }
  }

  async contentOf(url: string): Promise<Content> {
    return this.#contents.get(url)?.();
  }
}

function soundJsonOf(files: Map<string, Buffer>, lyBookNumber: number, firstMovement?: number): string {
  const { sound, failures } = readSound(files, lyBookNumber, firstMovement);
  for (const { movement, reason } of failures) {
    const loss = movement ? `movement ${movement} has no sound` : `book ${lyBookNumber} has no highlights`;
    debug(`${loss}: ${reason}`);
  }
  return JSON.stringify(sound);
}
