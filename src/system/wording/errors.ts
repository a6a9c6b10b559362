import { distance } from 'fastest-levenshtein';

/** Something that the user can fix. Its message is printed alone: the cause, then the hint on the next line. */
export class UserError extends Error {}

/** A fault in a rules module, which `--watch` outlives. */
export class RulesError extends UserError {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

const sorted = (word: string): string => [...word].sort().join('');

/** The choice that a word is most likely a typo for, if any is close. */
export function closest(
  word: string,
  choices: Iterable<string>,
  most = Math.max(2, word.length / 3),
): string | undefined {
  let best: string | undefined;
  let least = most + 0.5;
  for (const choice of choices) {
    // Two letters that changed places are one typo, not two.
    const far =
      distance(word.toLowerCase(), choice.toLowerCase()) -
      (choice.length === word.length && sorted(choice) === sorted(word) ? 0.5 : 0);
    if (far < least && far < word.length) [best, least] = [choice, far];
  }
  return best;
}

/** "Did you mean…?" with a space after it, or nothing if no choice is close. */
export function suggest(word: string, choices: Iterable<string>): string {
  const best = closest(word, choices);
  return best ? `Did you mean "${best}"? ` : '';
}

/** A list for a sentence, cut short if it is long. */
export function some(items: readonly string[], most = 12): string {
  const more = items.length > most ? ` and ${items.length - most} more` : '';
  return items.slice(0, most).join(', ') + more;
}

export const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;
