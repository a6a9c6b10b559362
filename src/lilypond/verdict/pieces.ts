import { isError } from '../../system/diagnostics.js';
import { printingAlong } from '../sources/find-scores.js';
import { YES } from '../sources/outline.js';
import { lineAt } from '../sources/tokens.js';
import type { Evidence } from './evidence.js';

/** Whether a file that nobody named has turned out to be a piece of something else. A score with a slip is none. */
export function isPiece(evidence: Evidence): boolean {
  const { score, input, notes, failed, diagnostics, matchPhrase, sources } = evidence;
  const { catalogue, likelihood, searchPath } = score;
  const { version, outline, text } = catalogue.library.source(input);
  // One of several heads or feet of a page, of which a search path chooses one.
  if (!failed) return likelihood === 'suspect' && !version && notes.has('book') && !notes.has('music');
  if (!sources().every(({ isReadable }) => isReadable) || evidence.exit.code === undefined) return false;
  if (outline().isBareNotes) return true;

  const errors = diagnostics.filter(isError);
  const unknown = errors.flatMap(
    ({ message, detail = '' }) => matchPhrase('unknownCommand', message) ?? UNBOUND.exec(detail)?.[1] ?? [],
  );
  const isOwn = (name: string): boolean => sources().some(({ defines }) => defines().has(name));
  const borrowed = unknown.filter((name) => !isOwn(name) && catalogue.definersOf(name).length > 0);
  // After "x = \unknown", LilyPond takes that command's music for a score.
  const isMisread = unknown.some((name) => text.replaceAll(/=\s+/g, '=').includes(`=\\${name}`));
  const hasScore = printingAlong(catalogue, searchPath)(input) === YES || (notes.has('book') && !isMisread);
  const lacksInclude = errors.some(({ message }) => matchPhrase('noFile', message));
  if (borrowed.length > 0 && !lacksInclude) return !version || !hasScore;

  // The statement that ends a file may be the one that would have made its score.
  const { lastAction } = outline();
  const isScheme = text[lastAction ?? 0] === '#' && !sources().some((source) => PRINTS_FROM_SCHEME.test(source.text));
  if (hasScore || lastAction === undefined || isScheme) return !hasScore;
  return (
    notes.has('parsed') &&
    errors.every(({ file, line = Infinity }) => file === input && line < lineAt(text, lastAction))
  );
}

const PRINTS_FROM_SCHEME = /add-(score|text|music)|toplevel-\w+-handler|print-book|ly:book-process|-for-book/;
const UNBOUND = /Unbound variable: (\S+)/;
