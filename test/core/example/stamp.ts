// The worked example of docs/contributing.md.
import { Option } from 'commander';
import { extend, withEnding } from '../../../src/core/extension.js';
import type { Feature } from '../../../src/core/feature.js';

declare module '../../../src/core/request.js' {
  interface Flags {
    stamp?: string;
  }
}

export const stamp: Feature = {
  flags: [{ option: new Option('--stamp <text>', 'print this on every page'), section: 'Build', values: [] }],

  async changeJob(job, _step, { stamp: text }) {
    if (job.kind !== 'engraving' || text === undefined) return job;
    const { default: code } = await import('./stamp.scm');
    return extend(withEnding(job, '-stamped'), {
      name: `stamp ${text}`,
      hooks: { name: 'stamps', files: [code], parameters: { stamp: text }, isRequired: true },
      comment: ({ input }) => `${JSON.stringify(input)} gets a stamp, which only mkly can print`,
    });
  },

  nameEnding: '-stamped',
};
