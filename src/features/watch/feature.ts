import { Option } from 'commander';
import type { Feature, Mode } from '../../core/feature.js';
import type { Flags, Request } from '../../core/request.js';

declare module '../../core/request.js' {
  interface Flags {
    watch?: boolean;
  }
}

export const watch: Feature = {
  flags: [{ option: new Option('-w, --watch', 'on each save, build again'), section: 'Edit' }],
  mode: (flags) => (flags.watch ? watchMode(flags, async () => (await import('./watch.js')).watch) : undefined),
};

type Watching = (request: Request, abort: AbortSignal) => Promise<void>;

/** The mode for something that watches until a signal ends it. A list or a dry run goes first. */
export function watchMode({ list, dryRun }: Flags, load: () => Promise<Watching>): Mode | undefined {
  if (list || dryRun) return undefined;
  return {
    async run(request, catchSignals) {
      const startWatching = await load();
      await startWatching(request, catchSignals());
      return 0;
    },
  };
}
