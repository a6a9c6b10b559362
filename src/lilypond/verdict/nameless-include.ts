// If Scheme or a variable gives an `\include` no name, LilyPond goes on looking for one, and rejects each letter it meets.
import { type Diagnostic, isError } from '../../system/diagnostics.js';
import type { Evidence } from './evidence.js';

/** The messages up to such an include. All the errors after it only follow from it. */
export function upToNamelessInclude(messages: Diagnostic[], { matchPhrase }: Evidence): Diagnostic[] {
  const errors = messages.filter(isError);
  const include = errors.find(
    ({ message }) => matchPhrase('includeNoString', message) ?? matchPhrase('includeNoVariable', message),
  );
  if (!include) return messages;
  const earlier = messages.slice(0, messages.indexOf(include));
  const hint = earlier.some(isError)
    ? 'LilyPond could not read on from here. Correct the error above first.'
    : 'After \\include must come a name in quotes, or a variable or Scheme that gives one.';
  return [...earlier, { ...include, hint }];
}
