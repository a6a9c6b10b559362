// The Scheme that runs inside LilyPond. Its files share one module, and a later file wraps an earlier one's wrappers.

import { type Hooks, SHARED_FILES } from './hooks.js';
import { toScheme } from './to-scheme.js';

/** The build bundles each file as a string. */
const textOf = (name: string): string => require(`./${name}.scm`);

const filesIn = (folder: string, names: string): string[] =>
  names.split(' ').map((name) => textOf(`${folder}/${name}`));

/** The hooks that protect the user's files. A LilyPond that fails with all the usual hooks gets only these. */
export const ESSENTIAL_FILES = filesIn('hooks', 'compatibility base garbage-collector divert-books ascii-names');
export const USUAL_FILES = [
  ...ESSENTIAL_FILES,
  ...filesIn('hooks', 'command-line attachments messages failure-details newer-patch'),
  ...filesIn('hooks', 'unresolved-paths file-access programs check-pages own-postscript'),
];
export const WORKER_FILES = filesIn('worker', 'snapshot hidden-state worker');

export const PARSING: Hooks = { name: 'parsing', files: filesIn('hooks', 'engrave-nothing') };
export const PROGRESS: Hooks = { name: 'progress', files: [SHARED_FILES.bookContents, textOf('hooks/progress')] };

interface Program {
  /** Any form in these that fails to load is skipped. */
  usual: readonly string[];
  added: readonly Hooks[];
  /** The engine's own code, which must load without an error. */
  code: string;
}

/** The text of the file that `$MKLY_HOOKS` names. */
export function programOf({ usual, added, code }: Program): string {
  const required = new Set(added.flatMap(({ isRequired, files }) => (isRequired ? files : [])));
  const files = new Set([...usual, ...added.flatMap((hooks) => hooks.files)]);
  const loads = [...files].map(
    (file) => `(for-each ${required.has(file) ? 'load-required' : 'load-if-possible'} '(${file}))`,
  );
  return [textOf('hooks/lazy-loading'), ...loads, `(for-each load-lazily '(${code}))`].join('\n');
}

const ENTER_PRIVATE_MODULE = '(set-current-module (make-module 0 (list (resolve-module (quote (lily))))))';
const LOAD = `(save-module-excursion (lambda () ${ENTER_PRIVATE_MODULE} (primitive-load (getenv "MKLY_HOOKS"))))`;
/** Without the hooks, nothing else would turn the garbage collector on. */
const GO_ON = '(lambda _ (if (getenv "MKLY_COLLECTOR") (gc-enable)))';

/** Arguments that load `$MKLY_HOOKS` into a private module. If that fails, LilyPond goes on, unless some are required. */
export function argumentsToLoad(added: readonly Hooks[]): string[] {
  const required = added.filter(({ isRequired }) => isRequired).map(({ name }) => name);
  const message = toScheme(`error: mkly's code for ${required.join(' and ')} does not work with this LilyPond: ~s~%`);
  const giveUp = `(lambda why (format (current-error-port) ${message} why) (primitive-exit 1))`;
  return ['-e', `(catch #t (lambda () ${LOAD}) ${required.length > 0 ? giveUp : GO_ON})`];
}
