import { Option } from 'commander';
import type { Feature } from '../../core/feature.js';

const SHELLS = ['bash', 'zsh', 'fish', 'powershell'] as const;

declare module '../../core/request.js' {
  interface Flags {
    completion?: (typeof SHELLS)[number];
  }
}

export const completion: Feature = {
  flags: [
    {
      option: new Option('--completion <shell>', 'for bash, zsh, fish or powershell').choices(SHELLS).conflicts('json'),
      section: 'Set up',
    },
  ],

  mode: ({ completion: shell }) =>
    shell && {
      buildsNothing: true,
      run: async (request) => (await import('./completion.js')).completion(shell, request),
    },
};
