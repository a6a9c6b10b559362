import { distance } from 'fastest-levenshtein';

/** A cause, and perhaps advice on what to do. They stay apart until they are printed. */
export interface Problem {
  message: string;
  hint?: string;
}

export class HintedError extends Error implements Problem {
  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

/** A mistake in what the user asked for. It ends mkly with status 2. */
export class UserError extends HintedError {}

/** A fault in a rules module. A command that keeps running goes on after one, since a save can fix it. */
export class RulesError extends UserError {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Of an error that is not mkly's, the first line counts as the cause. */
export function problemOf(error: unknown): Problem {
  if (error instanceof HintedError) return { message: error.message, hint: error.hint };
  const [message = '', ...rest] = messageOf(error).split('\n');
  return { message, hint: rest.length > 0 ? rest.join('\n') : undefined };
}

export const textOf = ({ message, hint }: Problem): string => (hint ? `${message}\n${hint}` : message);

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

const sorted = (word: string): string => [...word].sort().join('');

/** Two swapped letters count as two edits, but are a likelier typo than two wrong ones. */
const SWAP_DISCOUNT = 0.5;

function typoDistance(word: string, choice: string): number {
  const hasSameLetters = choice.length === word.length && sorted(choice) === sorted(word);
  return distance(word.toLowerCase(), choice.toLowerCase()) - (hasSameLetters ? SWAP_DISCOUNT : 0);
}

/** The choice that a word is most likely a typo for, if any is close. */
export function closest(
  word: string,
  choices: Iterable<string>,
  most = Math.max(2, word.length / 3),
): string | undefined {
  let best: string | undefined;
  let bestDistance = most + SWAP_DISCOUNT;
  for (const choice of choices) {
    const edits = typoDistance(word, choice);
    if (edits >= bestDistance || edits >= word.length) continue;
    best = choice;
    bestDistance = edits;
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
