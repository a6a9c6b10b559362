// Turns diagnostics into the messages that the page shows.
import { type Diagnostic, isError, locationOf } from '../../system/diagnostics.js';
import { cursorAt } from './editors/columns.js';
import type { Message } from './protocol.js';

const MAX_MESSAGES = 100;

/** The errors come first. `openable` are the files that the page may open in the editor. */
export function messagesOf(diagnostics: readonly Diagnostic[], openable: ReadonlySet<string>): Message[] {
  // LilyPond gives many messages twice: for the pages, and for the MIDI file.
  const byText = new Map(diagnostics.map((each) => [`${locationOf(each)} ${each.message}`, each]));
  const distinct = [...byText.values()];
  const errors = distinct.filter(isError);
  const warnings = distinct.filter((each) => !isError(each));
  return [...errors, ...warnings].slice(0, MAX_MESSAGES).map((each) => messageOf(each, openable));
}

/** The location becomes a link if the page may open that file, and part of the text otherwise. */
function messageOf(diagnostic: Diagnostic, openable: ReadonlySet<string>): Message {
  const { severity, message, detail, hint, file = '', line = 1, column = 1 } = diagnostic;
  if (openable.has(file)) {
    return { severity, text: message, detail, hint, at: cursorAt(file, line, column) };
  }
  const text = [locationOf(diagnostic), message].filter(Boolean).join(': ');
  return { severity, text, detail, hint };
}
