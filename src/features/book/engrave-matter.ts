import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Engraver } from '../../lilypond/engraving.js';
import { runsFor, type Score } from '../../lilypond/index.js';
import { Catalogue, Library } from '../../lilypond/sources/index.js';
import { type Diagnostic, isError } from '../../system/diagnostics.js';
import type { Scratch } from '../../system/disk/scratch.js';
import { UserError } from '../../system/wording/errors.js';
import { type Document, readDocument } from './binding/index.js';
import type { BookJob } from './book-job.js';
import { BINDING_HOOKS } from './hooks.js';
import { type Matter, matterSource } from './matter/index.js';
import { pageFilesAmong } from './sources.js';

export interface EngravedMatter {
  title?: Document;
  contents?: Document;
  index?: Document;
  /** Such as for a letter that no font has. */
  warnings: Diagnostic[];
}

/** Engraves the title page, the contents and the index. The project's options do not apply to them. */
export async function engraveMatter(
  matter: Matter,
  { lilypond, tolerate }: BookJob,
  { engraver, scratch }: { engraver: Engraver; scratch: Scratch },
  abort: AbortSignal,
): Promise<EngravedMatter> {
  if (matter.title === undefined && !matter.contents && !matter.index) return { warnings: [] };
  const dir = join(scratch.temp, 'matter');
  mkdirSync(dir);
  writeFileSync(join(dir, 'matter.ly'), matterSource(matter, lilypond.version ?? '2.24.0'));
  const score: Score = {
    lilypond,
    tolerate,
    dir,
    rootDir: dir,
    outputDir: dir,
    workDir: dir,
    input: 'matter.ly',
    output: 'matter',
    hooks: [BINDING_HOOKS],
    runs: runsFor({}, []),
    catalogue: new Catalogue(new Library(), dir, () => []),
    searchPath: [dir],
    words: [],
  };
  const { status, diagnostics, files } = await engraver.engrave(score, { scratch }, abort);
  if (status !== 'engraved') {
    throw new UserError(`the title page and contents could not be engraved: ${diagnostics.find(isError)?.message}`);
  }

  const documentOf = async (suffix: string): Promise<Document | undefined> => {
    const file = pageFilesAmong(files).find(({ basePath }) => basePath.endsWith(`-${suffix}`));
    return file && readDocument(file.from);
  };
  return {
    title: await documentOf('title'),
    contents: await documentOf('contents'),
    index: await documentOf('index'),
    // Their places are in a file that the user never sees.
    warnings: diagnostics.map(({ message }) => ({ severity: 'warning', message: `in the contents: ${message}` })),
  };
}
