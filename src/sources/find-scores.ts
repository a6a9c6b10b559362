import { resolve } from 'node:path';
import { isLy, isSource, real } from '../disk/paths.js';
import { memoize, once } from '../memoize.js';
import type { Catalogue } from './catalogue.js';
import type { Library } from './library.js';

/** A project's `.ly` files, from its folder. */
export interface FoundScores {
  scores: string[];
  /** Each of the others, with the reason. */
  leftOut: Map<string, string>;
}

/** LilyPond's own files that make a score of a file's variables. */
const TEMPLATES = ['satb.ly', 'ssaattbb.ly'];

/** The scores are the `.ly` files that no other includes, and that put music or markup on a page. */
export function findScores(library: Library, catalogue: Catalogue, searchPath: readonly string[]): FoundScores {
  const sources = catalogue.paths.filter(isSource).map((path) => resolve(catalogue.dir, path));

  /** The file that a name leads to or, failing that, all that it may mean. */
  function meanings(name: string, file: string): string[] {
    const found = library.find(name, { file, searchPath });
    const files = found ? [found] : catalogue.foldersWith(name).map((folder) => resolve(folder, name));
    return files.filter((each) => each !== file);
  }

  /** With several folders of styles to choose from, those that were not chosen are no scores either. */
  function takenBy(name: string, file: string): string[] {
    const files = meanings(name, file);
    if (library.find(name, { file, searchPath: [catalogue.dir] })) return files;
    const namesakes = catalogue.foldersWith(name).map((folder) => resolve(folder, name));
    return [
      ...(files.length === 1 ? files : []),
      ...namesakes.filter((each) => each !== file && !library.source(each).version),
    ];
  }

  const namesIn = (file: string): string[] => [...library.source(file).includes, ...library.source(file).mayInclude];
  const included = new Set(
    sources.flatMap((file) => namesIn(file).flatMap((name) => takenBy(name, file))).map(memoize(real)),
  );

  /** The includes that can print. */
  const atTopLevelOf = memoize((file) => {
    const { outline, mayInclude } = library.source(file);
    return outline()
      .includes.flatMap((name) => (name ? name : mayInclude))
      .flatMap((name) => meanings(name, file));
  });

  function prints(entry: string): boolean {
    const files = new Set([entry]);
    const defines = new Map<string, boolean>();
    const calls = [];
    for (const file of files) {
      const outline = library.source(file).outline();
      if (outline.prints || outline.includes.some((name) => TEMPLATES.includes(name))) return true;
      if (outline.calls.some((call) => /^\\(score|book(part)?|markup(list)?|new|relative)$/.test(call))) return true;
      calls.push(...outline.calls);
      for (const each of atTopLevelOf(file)) files.add(each);
    }
    for (const file of calls.length > 0 ? files : []) {
      for (const [name, doesPrint] of library.source(file).outline().defines) defines.set(name, doesPrint);
    }
    // A command of unknown kind makes music, and a procedure of unknown kind does not.
    return calls.some((call) => defines.get(call.replace(/^\\/, '')) ?? call.startsWith('\\'));
  }

  /** A spare include looks like a score, but lives on the variables of one. */
  function isFragment(file: string): boolean {
    const source = library.source(file);
    if (source.version || source.includes.length > 0) return false;
    const wanted = source.strings(/\\([A-Za-z]+)/g).filter((name) => !source.outline().defines.has(name));
    return wanted.some((name) => variables().has(name));
  }
  const variables = once(() => new Set(sources.flatMap((file) => library.source(file).strings(/^([A-Za-z]+)\s*=/gm))));

  const found: FoundScores = { scores: [], leftOut: new Map() };
  for (const path of catalogue.paths.filter(isLy)) {
    const file = resolve(catalogue.dir, path);
    if (included.has(real(file))) found.leftOut.set(path, 'another file includes it');
    else if (!prints(file)) found.leftOut.set(path, 'it puts nothing on a page');
    else if (isFragment(file)) found.leftOut.set(path, "it has no \\version, and needs another file's variables");
    else found.scores.push(path);
  }
  return found;
}
