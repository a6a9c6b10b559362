import { Option } from 'commander';
import type { Feature, Mode } from '../../core/feature.js';

declare module '../../core/request.js' {
  interface Flags {
    init?: boolean;
  }
}

const INIT: Mode = { run: async (request) => (await import('./init.js')).init(request) };

export const init: Feature = {
  flags: [{ option: new Option('--init', 'start a project, or write rules for one'), section: 'Set up' }],
  mode: (flags) => (flags.init ? INIT : undefined),
};
