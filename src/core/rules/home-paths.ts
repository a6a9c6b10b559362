// Expands ~ in the paths that rules give. Values of a wrong type pass unchanged, for validate.ts to refuse.
import type { EngravingOptions, Settings } from '../../api.js';
import { expandHome, expandHomeInArgument } from '../../system/disk/home.js';

export function settingsWithHome(settings: Settings): Settings {
  return {
    ...settings,
    outputDir: pathWithHome(settings.outputDir),
    workDir: pathWithHome(settings.workDir),
    lilypond: pathWithHome(settings.lilypond),
    shellPath: pathWithHome(settings.shellPath),
    includePaths: settings.includePaths?.map(expandHome),
    lilypondArgs: settings.lilypondArgs?.map(expandHomeInArgument),
  };
}

export function optionsWithHome(options: EngravingOptions): EngravingOptions {
  const expanded = (argument: string): string =>
    typeof argument === 'string' ? expandHomeInArgument(argument) : argument;
  if (options?.workDir) options = { ...options, workDir: pathWithHome(options.workDir) };
  if (Array.isArray(options?.args)) options = { ...options, args: options.args.map(expanded) };
  return options;
}

/** Takes a path, or a function that returns one. */
function pathWithHome<Path>(path: Path): Path {
  if (typeof path === 'string') return expandHome(path) as Path;
  if (typeof path === 'function') return ((given: unknown) => pathWithHome(path(given))) as Path;
  return path;
}
