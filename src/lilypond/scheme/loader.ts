// The Scheme that runs inside LilyPond. Its files share one module, and a later file wraps an earlier one's wrappers.

const inFolder = (folder: string, names: string): string[] => names.split(' ').map((name) => `${folder}/${name}`);

/** The hooks that protect the user's files. A LilyPond that fails with all the hooks gets only these. */
export const ESSENTIAL_HOOKS = inFolder('hooks', 'compatibility base garbage-collector divert-books ascii-names');
export const HOOKS = [
  ...ESSENTIAL_HOOKS,
  ...inFolder('hooks', 'command-line attachments messages failure-details newer-patch'),
  ...inFolder('hooks', 'unresolved-paths file-access programs check-pages own-postscript'),
];
export const PARSING_HOOKS = [...HOOKS, 'hooks/engrave-nothing'];
export const PROGRESS_HOOKS = [...HOOKS, 'hooks/book-contents', 'hooks/progress'];
export const BINDING_HOOKS = [...HOOKS, 'hooks/for-binding'];
export const EXCERPT_HOOKS = [
  ...HOOKS,
  'hooks/book-contents',
  ...inFolder('excerpts', 'defer timeline thin open-spans skipping survey locate line-ranges choose print-passage'),
];
/** They are added to any of the sets above. */
export const FOLLOW_UP_HOOKS = inFolder('hooks', 'book-contents follow-up');
export const WORKER = inFolder('worker', 'snapshot hidden-state worker');

/** The build bundles each file as a string. */
const textOf = (name: string): string => require(`./${name}.scm`);

interface Program {
  /** File names without extension. Any form in them that fails to load is skipped. */
  hooks: string[];
  /** More hooks, as code. */
  extraHooks?: string[];
  /** Unlike the hooks, this code and the files in `required` must load without an error. */
  code: string;
  required?: string[];
}

/** The text of the file that `$MKLY_HOOKS` names. */
export const programOf = ({ hooks, extraHooks = [], code, required = [] }: Program): string => `
${textOf('hooks/lazy-loading')}
(for-each load-if-possible '(${[...hooks.map(textOf), ...extraHooks].join('\n')}))
(for-each load-lazily '(${code}\n${required.map(textOf).join('\n')}))`;

const ENTER_PRIVATE_MODULE = '(set-current-module (make-module 0 (list (resolve-module (quote (lily))))))';
const LOAD = `(save-module-excursion (lambda () ${ENTER_PRIVATE_MODULE} (primitive-load (getenv "MKLY_HOOKS"))))`;
/** Without the hooks, nothing else would turn the garbage collector on. */
const ON_ERROR = '(lambda _ (if (getenv "MKLY_COLLECTOR") (gc-enable)))';

/** Arguments that load the file `$MKLY_HOOKS` into a private module. If that fails, LilyPond still engraves. */
export const LOAD_HOOKS = ['-e', `(catch #t (lambda () ${LOAD}) ${ON_ERROR})`];
