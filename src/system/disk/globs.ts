import { Minimatch } from 'minimatch';
import { foldName, isLy } from './paths.js';

/** Rules can make up new patterns without end. */
const MOST_COMPILED = 1000;
const compiled = new Map<string, Minimatch>();

export function compile(pattern: string): Minimatch {
  const options = { nocase: isLy(pattern), nocaseMagicOnly: true, nonegate: true, nocomment: true };
  const glob = compiled.get(pattern) ?? new Minimatch(pattern.normalize().replace(/^(\.\/)+/, ''), options);
  if (compiled.size < MOST_COMPILED) compiled.set(pattern, glob);
  return glob;
}

export const isGlob = (pattern: string): boolean => /[*?]|\[.+\]|\{.*(,|\.\.).*\}|[@+!]\(.+\)/.test(pattern);

/** Composed and decomposed letters are alike, and the names of `.ly` files are alike in any case. */
export const fold = (name: string): string => (isLy(name) ? foldName(name) : name.normalize());

export function matches(pattern: string, name: string): boolean {
  return fold(pattern) === fold(name) || (isGlob(pattern) && compile(fold(pattern)).match(fold(name)));
}
