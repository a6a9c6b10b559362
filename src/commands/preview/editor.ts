import getArguments from 'launch-editor/get-args.js';
import guess, { getEditorFromLinuxProcesses } from 'launch-editor/guess.js';
import { launch } from '../../system/processes/launch.js';
import { commandOf } from '../../system/processes/quoting.js';
import { ask } from '../../system/processes/start.js';
import type { Cursor } from './protocol.js';

/** The editors that LilyPond knows by name in `$LYEDITOR`. Of several commands, the first that works counts. */
const KNOWN = new Map(
  Object.entries({
    emacs: ['emacsclient -n +%(line)s:%(column)s %(file)s', 'emacs +%(line)s:%(column)s %(file)s'],
    geany: ['geany --line %(line)s --column %(column)s %(file)s'],
    gedit: ['gedit %(file)s +%(line)s:%(column)s'],
    gvim: ['gvim --remote-silent "+call cursor(%(line)s, %(column)s)" %(file)s'],
    jedit: ['jedit -reuseview %(file)s +line:%(line)s'],
    kate: ['kate --line %(line)s --column %(column)s %(file)s'],
    nedit: ['nc -noask +%(line)s %(file)s'],
    syn: ['syn -line %(line)s -col %(char)s %(file)s'],
    uedit32: ['uedit32 %(file)s -l%(line)s -c%(char)s'],
  }),
);

const HOW_TO_NAME =
  'Open your editor and click again, or start mkly with its command in the variable LYEDITOR, such as: code -g %(file)s:%(line)s:%(column)s';

/** Opens the user's editor at a place. Returns why it could not, if so. */
export async function openEditor(at: Cursor): Promise<string | undefined> {
  const editor = process.env.LYEDITOR || (await runningEditor());
  if (!editor) return `mkly found no editor. ${HOW_TO_NAME}`;
  let cause: string | undefined;
  for (const words of commandsFor(editor, at)) {
    cause = await launch(words);
    if (!cause) return undefined;
  }
  return `The editor did not open: ${cause}. ${HOW_TO_NAME}`;
}

function commandsFor(editor: string, at: Cursor): string[][] {
  const templates = editor.includes('%(file)s') ? [editor] : KNOWN.get(editor);
  if (!templates) return [[editor, ...getArguments(editor, at.file, at.line, at.column).map(String)]];
  // The template is split into words first, so that a file name with spaces stays one argument.
  const fill = (word: string): string =>
    word.replace(/%\((file|line|char|column)\)s|%%/g, (_, field?: keyof Cursor) => (field ? String(at[field]) : '%'));
  return templates.map((template) => commandOf(template).map(fill));
}

/** An editor that is running. Terminal editors are skipped, since they would have no terminal to open in. */
async function runningEditor(): Promise<string | undefined> {
  if (process.platform === 'linux') {
    // launch-editor gets an array of names. In a string, it would find "zed" inside "authorized".
    const names = (await ask('ps', ['x', '-o', 'comm='])).stdout.split('\n').filter((name) => name !== 'vim');
    return getEditorFromLinuxProcesses(names) ?? names.find((name) => /^(geany|gedit|kate)$/.test(name));
  }
  const [editor] = guess();
  return editor && editor !== (process.env.VISUAL || process.env.EDITOR) ? editor : undefined;
}
