import { join } from 'node:path';
import guess, { getEditorFromLinuxProcesses } from 'launch-editor/guess.js';
import { bytesOf, ifPossible, isFile } from '../../../system/disk/paths.js';
import { ask } from '../../../system/processes/start.js';
import { type Editor, editorFor } from './editor.js';

/** On macOS, these commands are in `$PATH` only if the user has put them there. */
const MAC_COMMANDS = new Map([
  ['code', '/Applications/Visual Studio Code.app/Contents/Resources/app/bin/code'],
  ['code-insiders', '/Applications/Visual Studio Code - Insiders.app/Contents/Resources/app/bin/code'],
  ['codium', '/Applications/VSCodium.app/Contents/Resources/app/bin/codium'],
  ['cursor', '/Applications/Cursor.app/Contents/Resources/app/bin/cursor'],
]);

/** The editor in whose terminal mkly runs, or else a graphical one that is running. */
export async function findEditor(): Promise<Editor | undefined> {
  // The Vims come first, since they may themselves run in the terminal of VS Code.
  if (process.env.NVIM) return editorFor('nvim');
  if (process.env.VIM_SERVERNAME) return editorFor('vim');
  if (process.env.TERM_PROGRAM === 'vscode') return { name: 'code', program: vsCodeCommand(), args: [] };
  const running = await runningEditor();
  return running ? editorFor(running) : undefined;
}

/** Finds the program for a name that is not itself the command to run. */
export function withRealCommand(editor: Editor): Editor {
  // NEdit opens files through its client.
  if (editor.program === 'nedit' && editor.args.length === 0) return editorFor('nc');
  const inApplication = process.platform === 'darwin' && MAC_COMMANDS.get(editor.program);
  return inApplication && isFile(inApplication) ? { ...editor, program: inApplication } : editor;
}

/** Forks such as Cursor also call themselves `vscode`. The path of their Git helper shows which one this is. */
function vsCodeCommand(): string {
  const [, app] = /^(.+)[\\/]extensions[\\/]git[\\/]/.exec(process.env.VSCODE_GIT_ASKPASS_MAIN ?? '') ?? [];
  if (!app) return 'code';
  const product = ifPossible(() => JSON.parse(String(bytesOf(join(app, 'product.json')))));
  const name = String(product?.applicationName ?? 'code');
  const file = process.platform === 'win32' ? `${name}.cmd` : name;
  // On a remote machine, on macOS, and on Linux or Windows.
  const folders = ['bin/remote-cli', 'bin', '../../bin'];
  return folders.map((folder) => join(app, folder, file)).find(isFile) ?? name;
}

/** Terminal editors are skipped, since they would have no terminal to open in. */
async function runningEditor(): Promise<string | undefined> {
  if (process.platform === 'linux') {
    // launch-editor gets an array of names. In a string, it would find "zed" inside "authorized".
    const names = (await ask('ps', ['x', '-o', 'comm='])).stdout.split('\n').filter((name) => name !== 'vim');
    return getEditorFromLinuxProcesses(names) ?? names.find((name) => /^(geany|gedit|kate)$/.test(name));
  }
  const [editor] = guess();
  return editor && editor !== (process.env.VISUAL || process.env.EDITOR) ? editor : undefined;
}
