import { Option } from 'commander';
import type { Feature } from '../../core/feature.js';
import { expandHome } from '../../system/disk/home.js';
import { watchMode } from '../watch/feature.js';
import { passageAtLine, passageOfBars } from './parse-passage.js';
import type { Passage } from './passage.js';

declare module '../../core/request.js' {
  interface Flags {
    follow?: boolean;
    bars?: string;
    at?: string;
    /** From `--bars` or `--at`. */
    wanted?: Passage;
  }
}

export const excerpt: Feature = {
  flags: [
    {
      option: new Option('--follow', 'on each save, engrave the bars edited').implies({ watch: true }),
      section: 'Edit',
    },
    { option: new Option('--bars <range>', 'only bars 3-8').conflicts('at'), section: 'Edit' },
    {
      option: new Option('--at <line>', 'only around file.ly:12').argParser(expandHome),
      section: 'Edit',
      joins: { flag: '--bars', isExplained: true },
    },
  ],

  readFlags({ flags }) {
    if (flags.bars !== undefined) flags.wanted = passageOfBars(flags.bars);
    if (flags.at !== undefined) flags.wanted = passageAtLine(flags.at);
  },

  mode: (flags) => (flags.follow ? watchMode(flags, async () => (await import('./follow.js')).follow) : undefined),

  async plan(request, workspace, next) {
    if (!request.flags.wanted && !request.flags.follow) return next(request);
    return (await import('./plan-excerpts.js')).planExcerpts(request, workspace, next);
  },

  nameEnding: '-excerpt',
};
