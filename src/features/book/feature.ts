import { Option } from 'commander';
import type { BookOptions } from '../../api.js';
import type { Feature } from '../../core/feature.js';
import { isFormat } from '../../lilypond/index.js';
import { UserError } from '../../system/wording/errors.js';
import { BookAction } from './action.js';
import { isBookJob } from './book-job.js';

declare module '../../core/request.js' {
  interface Flags {
    book?: boolean;
  }
}

const NOT_WITH_BOOK = ['preview', 'follow', 'bars', 'at', 'init', 'upgrade'];

export const book: Feature = {
  flags: [{ option: new Option('--book', 'bind the scores into one PDF').conflicts(NOT_WITH_BOOK), section: 'Build' }],

  readFlags({ flags, choices }) {
    const format = choices.options.get('format') ?? 'pdf';
    // Any other word may be a value of the rules' own option.
    if (flags.book && format.split(',').some((each) => isFormat(each) && each !== 'pdf')) {
      throw new UserError(
        `a book is always a PDF, so --book cannot be used with format=${format}.`,
        'Leave one of them out.',
      );
    }
  },

  helpers: { book: (targets: readonly string[], options?: BookOptions) => new BookAction(targets, options) },

  async plan(request, _, next) {
    const expand = request.flags.book ? (await import('./book-of-all.js')).expandAsBook : request.expand;
    const jobs = await next({ ...request, expand });
    if (jobs.some(isBookJob)) await (await import('./names.js')).checkBookNames(jobs);
    return jobs;
  },

  ownFiles: async (workspace, project) => (await import('./names.js')).boundBooksOf(workspace, project),
};
