// Compares the PDFs of one score, as both sides have engraved it.
import { createReadStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { createInterface } from 'node:readline';
import type { Engraved } from '../../../core/extension.js';
import type { StagedFile } from '../../../lilypond/index.js';
import { type ParsedPdf, parsePdf } from '../../../system/pdf-pages.js';
import type { DiffEvents } from '../hooks.js';
import { type Movement, movementOf } from '../signs/movement.js';
import { type Report, readReport } from '../signs/read-report.js';
import { type Change, OUTSIDE_MUSIC } from './change.js';
import { compareMusic } from './compare-music.js';
import { haveSamePixels, pagesDrawnDifferently } from './compare-pages.js';
import { compareText } from './compare-text.js';
import { type Pair, pairUp } from './pair-up.js';

export type Kind = 'same' | 'layout' | 'content' | 'new';

/** One PDF of a score. */
export interface LyBook extends Omit<Report, 'movements'> {
  file: StagedFile;
  pdf: ParsedPdf;
  movements: Movement[];
}

export interface Comparison {
  kind: Kind;
  lyBooks: Pair<LyBook>;
  changes: Change[];
}

export const pdfsOf = ({ files }: Engraved): StagedFile[] =>
  files.filter(({ to, basePath }) => to === `${basePath}.pdf`);

export async function compareLyBooks(
  before: Engraved,
  after: Engraved,
  hasChangedPicture: boolean,
  abort: AbortSignal,
): Promise<Comparison[]> {
  const nameOf = ({ file }: LyBook): string => basename(file.basePath);
  const pairs = pairUp(await lyBooksOf(before), await lyBooksOf(after), (old, now) =>
    nameOf(old) === nameOf(now) ? 3 : 1,
  );
  const comparisons: Comparison[] = [];
  let firstMovement = 1;
  for (const lyBooks of pairs) {
    const [old, now] = lyBooks;
    const outcome =
      old && now ? await compare(old, now, firstMovement, after, abort) : unmarkedChange(now ? 'added' : 'removed');
    const showsPicture = hasChangedPicture && outcome.kind === 'layout';
    comparisons.push({ ...(showsPicture ? unmarkedChange() : outcome), lyBooks });
    firstMovement += now?.movements.length ?? 0;
  }
  return comparisons;
}

async function lyBooksOf(engraved: Engraved): Promise<LyBook[]> {
  const reports = new Map(engraved.events.as<DiffEvents>().all('signs'));
  const lyBooks = [];
  for (const file of pdfsOf(engraved)) {
    const report = await readReport(
      createInterface(createReadStream(reports.get(String(file.lyBookNumber)) as string)),
    );
    const pdf = await parsePdf(await readFile(file.from));
    lyBooks.push({ ...report, file, pdf, movements: report.movements.map(movementOf) });
  }
  return lyBooks;
}

type Outcome = Omit<Comparison, 'lyBooks'>;

function unmarkedChange(whole?: Change['whole']): Outcome {
  return { kind: 'content', changes: [{ ...OUTSIDE_MUSIC, whole, removed: [], added: [], pages: [0, 0] }] };
}

async function compare(
  old: LyBook,
  now: LyBook,
  firstMovement: number,
  { events }: Engraved,
  abort: AbortSignal,
): Promise<Outcome> {
  const pages = pagesDrawnDifferently(old.pdf, now.pdf);
  if (pages.length === 0) return { kind: 'same', changes: [] };
  const changes = [...compareText(old, now), ...compareMusic(old.movements, now.movements, firstMovement)];
  if (changes.length > 0) return { kind: 'content', changes };
  const hasSameLength = old.pdf.pages.length === now.pdf.pages.length;
  const isSame = hasSameLength && (await haveSamePixels([old.file.from, now.file.from], pages, events.as(), abort));
  return { kind: isSame ? 'same' : 'layout', changes };
}
