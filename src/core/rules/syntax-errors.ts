import { shown } from '../../system/disk/paths.js';
import { messageOf, RulesError } from '../../system/wording/errors.js';

/** An apostrophe inside a word, in a text that is in single quotes: `'St Brigid's Night'`. */
const APOSTROPHE = /'[^']*\p{L}'\p{L}[^']*'/u;

/** Gives one of Sucrase's errors its file and its true line. `parse` throws such errors. */
export function syntaxErrorIn(file: string, text: string, error: unknown, parse: (text: string) => unknown): unknown {
  const [, message, line, column] = /^(.*) \((\d+):(\d+)\)$/s.exec(messageOf(error)) ?? [];
  if (!message) return error;
  const inner = errorInsideArrow(text, (error as { pos?: number }).pos ?? 0, parse);
  if (inner) return syntaxErrorIn(file, text, inner, parse);
  const hasApostrophe = APOSTROPHE.test(text.split('\n')[Number(line) - 1] ?? '');
  const hint = hasApostrophe ? `Put text that has an apostrophe in double quotes: "It's".` : undefined;
  return new RulesError(`${shown(file)}:${line}:${column}: ${message}`, hint);
}

/** Sucrase blames the `=>` for any mistake in an arrow function's body. This parses from the body on. */
function errorInsideArrow(text: string, position: number, parse: (text: string) => unknown): unknown {
  if (!text.startsWith('=>', position)) return undefined;
  const bodyStart = position + '=>'.length;
  const blanked = text.slice(0, bodyStart).replace(/[^\n]/g, ' ');
  try {
    parse(blanked + text.slice(bodyStart));
    return undefined;
  } catch (error) {
    return error;
  }
}
