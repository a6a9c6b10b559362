import { join } from 'node:path';
import type { BookOptions } from '../../api.js';
import type { FeatureJob, Job } from '../../core/plan/job.js';
import type { Project } from '../../core/rules/project.js';
import type { Installation } from '../../lilypond/installations/index.js';
import { slashed } from '../../system/disk/paths.js';
import type { Language } from './languages.js';

/** Pages before or after a book's own: a PDF by its absolute path, or an engraving by its id. */
export type Insert = { pdf: string } | { engraving: string };

export interface BookJob extends FeatureJob {
  title: string;
  /** Its lines. */
  subtitle: string[];
  language: Language;
  front: Insert[];
  /** The ids of its engravings, in order. */
  scores: string[];
  back: Insert[];
  hasContents: boolean;
  /** If it is absent, the number of titles decides. */
  hasIndex?: boolean;
  /** If it is absent, the folders decide. */
  hasSections?: boolean;
  keepsPagesFacing: boolean;
  /** It engraves the title page, the contents and the index. */
  lilypond: Installation;
}

export const isBookJob = (job: Job): job is BookJob => 'keepsPagesFacing' in job;

export const pdfOf = ({ outputDir, output }: Pick<BookJob, 'outputDir' | 'output'>): string =>
  `${join(outputDir, output)}.pdf`;

/** The book's path from the output folder, without extension. */
export function bookNameOf({ context }: Project, options: BookOptions): string {
  const { paper } = context.options;
  const name = slashed(options.output ?? `${context.projectName}-book`);
  return paper ? `${name}-${paper.replaceAll('/', '-')}` : name;
}
