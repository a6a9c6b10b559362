import { launch } from '../../../system/processes/launch.js';
import type { Cursor } from '../protocol.js';
import { editorPositionOf, lilypondColumn } from './columns.js';
import { type Editor, parseEditor } from './editor.js';
import { isEmacs, openInEmacs, TERMINAL_FLAGS } from './emacs.js';
import { findEditor, withRealCommand } from './find-editor.js';
import { argumentsFor } from './known-editors.js';
import { checkVimCommand, isTerminalVim, openInVim } from './vim.js';

const HOW_TO_NAME = 'start mkly with its name or path in the variable LYEDITOR, such as: code';
const FIELD = /%\((file|line|char|column)\)s/;
/** Editors that run only in a terminal, and cannot be told from outside to open a file. */
const TERMINAL_ONLY = /^(nano|pico|micro|hx|helix|kak|joe|jed|mg|ne|mcedit|nvi|sensible-editor)$/;

/** Opens the user's editor at a position. Returns why it could not, if so. */
export async function openEditor(at: Cursor): Promise<string | undefined> {
  const named = process.env.LYEDITOR?.trim();
  const editor = named ? parseEditor(named) : await findEditor();
  if (!editor) return `mkly found no editor. Open your editor and click again, or ${HOW_TO_NAME}`;
  const cause = await open(withRealCommand(editor), at);
  return cause && `The editor did not open: ${cause}`;
}

async function open(editor: Editor, at: Cursor): Promise<string | undefined> {
  if (TERMINAL_ONLY.test(editor.name)) return needsTerminal(editor);
  if (editor.name === 'gvim' && lacksDisplay())
    return 'gvim needs a display. Start mkly in a terminal of your desktop.';
  if (editor.args.some((word) => FIELD.test(word))) return runOwnCommand(editor, at);
  const position = editorPositionOf(at);
  if (isTerminalVim(editor)) return openInVim(editor, position);
  if (isEmacs(editor)) return openInEmacs(editor, position);
  return start(editor, [...editor.args, ...argumentsFor(editor, position)]);
}

/** Runs a command with fields such as `%(line)s`, which mean what they do in LilyPond's own point-and-click. */
async function runOwnCommand(editor: Editor, at: Cursor): Promise<string | undefined> {
  if (isEmacs(editor) && editor.args.some((word) => TERMINAL_FLAGS.includes(word))) return needsTerminal(editor);
  const obstacle = isTerminalVim(editor) && (await checkVimCommand(editor));
  if (obstacle) return obstacle;

  const values = { ...at, column: lilypondColumn(at) };
  const fieldOrPercent = new RegExp(`${FIELD.source}|%%`, 'g');
  // The command is already split into words, so a file name with spaces stays one argument.
  const args = editor.args.map((word) =>
    word.replace(fieldOrPercent, (_, field?: keyof Cursor) => (field ? String(values[field]) : '%')),
  );
  const namesFile = editor.args.some((word) => word.includes('%(file)s'));
  return start(editor, namesFile ? args : [...args, at.file]);
}

async function start({ program }: Editor, args: string[]): Promise<string | undefined> {
  const cause = await launch([program, ...args]);
  return cause && `${cause}. To choose an editor, ${HOW_TO_NAME}`;
}

const needsTerminal = ({ name }: Editor): string =>
  `${name} needs a terminal of its own. Put one into LYEDITOR, such as: xterm -e ${name} +%(line)s %(file)s`;

/** Without a display, gvim waits for a terminal instead of failing. */
const lacksDisplay = (): boolean =>
  process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY;
