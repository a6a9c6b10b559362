import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type Module from 'node:module';
import { basename, dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Transform, transform } from 'sucrase';
import { decode, encodingOf, firstBadLine } from '../../system/disk/encoding.js';
import { real, shown } from '../../system/disk/paths.js';
import { HintedError, messageOf, RulesError, type UserError } from '../../system/wording/errors.js';
import { hookImports, MARK } from './import-hooks.js';
import { syntaxErrorIn } from './syntax-errors.js';

type CommonJs = Module & { _compile(source: string, file: string): void };

// Loaded on demand, since most projects have no rules.
const modules = (): typeof Module => process.getBuiltinModule('node:module');
const createRequire = (file: string): NodeJS.Require => modules().createRequire(file);

/** The user's modules that have been read, with the JavaScript that each became. */
const scripts = new Map<string, string>();
/** Part of each module's URL, since Node never imports one URL twice. */
let generation = 0;
let translate: typeof transform | undefined;
let sourceError: unknown;

export const moduleFiles = (): string[] => [...scripts.keys()];

/** After this, every module is read from the disk again. */
export function forgetModules(): void {
  for (const file of scripts.keys()) delete createRequire(file).cache[file];
  generation++;
}

/** The exports of a TypeScript or JavaScript module, whatever package.json lies near it. */
export async function loadModule(path: string): Promise<Record<string, unknown>> {
  const file = real(path);
  if (!translate) {
    ({ transform: translate } = await import('sucrase'));
    hookImports(sourceOf);
    for (const extension of ['.ts', '.cjs']) createRequire(file).extensions[extension] = compileCommonJs;
  }
  try {
    return isCommonJs(file) ? requireModule(file) : await import(`${pathToFileURL(file)}${MARK}${generation}`);
  } catch (error) {
    throw withPlace(sourceError ?? error, file);
  } finally {
    sourceError = undefined;
  }
}

function textOf(file: string): string {
  scripts.set(file, scripts.get(file) ?? '');
  const bytes = readFileSync(file);
  const encoding = encodingOf(bytes);
  if (encoding !== 'unknown') return decode(bytes);
  throw new RulesError(
    `${shown(file)}:${firstBadLine(bytes)}: this file is not in UTF-8.`,
    'Save it as UTF-8 in your editor.',
  );
}

function isCommonJs(file: string): boolean {
  if (/\.(m[jt]s|json)$/i.test(file)) return false;
  const text = textOf(file);
  if (/\.cjs$/i.test(file)) return true;
  const assignsExports = /\bmodule\.exports\b|^\s*exports\.\w+ *=/m.test(text);
  const hasExportStatement = /^\s*export\s/m.test(text);
  return assignsExports && !hasExportStatement;
}

/** Sucrase keeps every line where it was, so errors need no source map. */
function compile(file: string, transforms: Transform[]): string {
  const text = textOf(file);
  const typescript: Transform[] = /\.m?ts$/i.test(file) ? ['typescript'] : [];
  const options = {
    transforms: [...typescript, ...transforms],
    disableESTransforms: true,
    preserveDynamicImport: true,
  };
  const toJavaScript = (source: string): string => translate?.(source, options).code ?? source;
  try {
    const code = toJavaScript(text);
    scripts.set(file, code);
    return code;
  } catch (error) {
    throw syntaxErrorIn(file, text, error, toJavaScript);
  }
}

function sourceOf(url: string): string | undefined {
  const file = fileURLToPath(url);
  try {
    if (file.endsWith('.json')) return `export default JSON.parse(${JSON.stringify(textOf(file))})`;
    return isCommonJs(file) ? undefined : compile(file, []);
  } catch (error) {
    // The caller may be another thread. So the error is kept for loadModule, and bad syntax makes the import fail.
    sourceError ??= error;
    return '(';
  }
}

function compileCommonJs(module: Module, file: string): void {
  const isPackage = /[\\/]node_modules[\\/]/.test(file);
  const source = isPackage ? readFileSync(file, 'utf8') : compile(file, file.endsWith('ts') ? ['imports'] : []);
  (module as CommonJs)._compile(source, file);
}

function requireModule(file: string): Record<string, unknown> {
  const paths = createRequire(file).resolve.paths('a-package') ?? [];
  const module = Object.assign(new (modules())(file), { filename: file, path: dirname(file), paths });
  compileCommonJs(module, file);
  for (const { filename } of module.children) {
    if (!filename.includes('node_modules') && !scripts.has(filename)) scripts.set(filename, '');
  }
  const { exports } = module;
  const exportsRulesDirectly = typeof exports === 'function' || Array.isArray(exports);
  return exportsRulesDirectly ? { ...exports, default: exports } : exports;
}

/** Prefixes an error from a user's code with the file and line that it came from. */
export function withPlace(error: unknown, file: string, ownHint?: string): UserError {
  if (error instanceof RulesError) return error;
  const message = messageOf(error).replace(/ imported from .*|\nRequire stack:.*/s, '');
  const hint = error instanceof HintedError ? error.hint : ownHint;
  const place = placeOf(error);
  return new RulesError(`${place ? `${shown(place.file)}:${place.line}` : shown(file)}: ${message}`, hint);
}

interface SourceLine {
  file: string;
  line: number;
}

/** Where in a user's module an error arose. */
export function placeOf(error: unknown): SourceLine | undefined {
  if (!(error instanceof Error)) return undefined;
  return placeInStack(error) ?? placeOfLoadError(error);
}

function placeInStack({ stack }: Error): SourceLine | undefined {
  for (const frame of stack?.split('\n') ?? []) {
    for (const file of scripts.keys()) {
      const afterName = frame.split(pathToFileURL(file).href)[1] ?? frame.split(file)[1];
      const line = /^(?:\?mkly=\d+)?:(\d+)/.exec(afterName ?? '')?.[1];
      if (line) return { file, line: Number(line) };
    }
  }
  return undefined;
}

/** Node gives no line for a failed import, nor for bad syntax that Sucrase let pass. */
function placeOfLoadError(error: Error): SourceLine | undefined {
  const [, missing, importer] = /^Cannot find \w+ '(.*)' imported from (.*)/.exec(error.message) ?? [];
  for (const [file, script] of scripts) {
    let line = 0;
    if (missing && importer?.includes(basename(file))) line = lineOfImport(script, basename(missing));
    else if (error instanceof SyntaxError) line = lineOfSyntaxError(script);
    if (line > 0) return { file, line };
  }
  return undefined;
}

/** From 1, or 0 if there is none. */
function lineOfImport(script: string, name: string): number {
  return script.split('\n').findIndex((text) => /\b(from|import)\b/.test(text) && text.includes(name)) + 1;
}

/** From 1, or 0 if there is none. */
function lineOfSyntaxError(input: string): number {
  const { stderr } = spawnSync(process.execPath, ['--input-type=module', '--check'], { input, encoding: 'utf8' });
  return Number(/^\[stdin\]:(\d+)/.exec(stderr)?.[1] ?? 0);
}
