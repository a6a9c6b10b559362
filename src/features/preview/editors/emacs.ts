import { dirname, join } from 'node:path';
import { isFile } from '../../../system/disk/paths.js';
import { launch } from '../../../system/processes/launch.js';
import type { EditorPosition } from './columns.js';
import type { Editor } from './editor.js';

/** With one of these, Emacs or its client would open in the terminal, which mkly itself is using. */
export const TERMINAL_FLAGS = ['-nw', '--no-window-system', '-t', '--tty'];

export const isEmacs = ({ name }: Editor): boolean => /^((run)?emacs|emacsclientw?)$/.test(name);

/** Uses the running Emacs if it has a server, and else starts one. Returns why neither worked, if so. */
export async function openInEmacs(
  editor: Editor,
  { file, line, characters }: EditorPosition,
): Promise<string | undefined> {
  const args = editor.args.filter((word) => !TERMINAL_FLAGS.includes(word));
  const isClient = editor.name.startsWith('emacsclient');
  const client = isClient ? [editor.program, ...args] : [clientOf(editor)];
  // A column would depend on the user's tab width, and on how wide each letter is drawn.
  const move = `(goto-char (min (+ (line-beginning-position) ${characters}) (line-end-position)))`;

  let cause = await launch([...client, '-n', `+${line}`, file]);
  if (!cause) {
    const window = `(get-buffer-window (find-buffer-visiting ${asLispString(file)}) t)`;
    const sameFrame = client.filter((word) => word !== '-c' && word !== '--create-frame');
    await launch([...sameFrame, '-n', '--eval', `(with-selected-window ${window} ${move})`]);
    return undefined;
  }
  const mayOpenWindow = !isClient && args.length === editor.args.length;
  if (mayOpenWindow) cause = await launch([editor.program, ...args, `+${line}`, file, '--eval', move]);
  return cause && `${cause}. Open Emacs, type M-x server-start, and click again.`;
}

/** The client that came with this Emacs. On macOS it is in `bin`, beside the program. */
function clientOf({ program }: Editor): string {
  const folder = dirname(program);
  if (folder === '.') return 'emacsclient';
  const paths = ['emacsclient', 'emacsclient.exe', 'bin/emacsclient'].map((name) => join(folder, name));
  return paths.find(isFile) ?? 'emacsclient';
}

const asLispString = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;
