import { Minimatch } from 'minimatch';
import { foldName, isLy } from './paths.js';

/** The cache has a limit, since rules can generate any number of patterns. */
const MOST_COMPILED = 1000;
const compiled = new Map<string, Minimatch>();

export function compile(pattern: string): Minimatch {
  const options = { nocase: isLy(pattern), nocaseMagicOnly: true, nonegate: true, nocomment: true };
  const glob = compiled.get(pattern) ?? new Minimatch(pattern.normalize().replace(/^(\.\/)+/, ''), options);
  if (compiled.size < MOST_COMPILED) compiled.set(pattern, glob);
  return glob;
}

export const isGlob = (pattern: string): boolean => /[*?]|\[.+\]|\{.*(,|\.\.).*\}|[@+!]\(.+\)/.test(pattern);

/** A key for comparing names. It ignores how accents are encoded and, for a `.ly` file, the case. */
export const fold = (name: string): string => (isLy(name) ? foldName(name) : name.normalize());

export function matches(pattern: string, name: string): boolean {
  return fold(pattern) === fold(name) || (isGlob(pattern) && compile(fold(pattern)).match(fold(name)));
}
