import getArguments from 'launch-editor/get-args.js';
import { widthOf } from '../../../system/wording/tabs.js';
import type { EditorPosition } from './columns.js';
import type { Editor } from './editor.js';
import { vimCursorCommand } from './vim.js';

/** The default. JetBrains' columns expand tabs, and mkly cannot see the setting. */
const JETBRAINS_TAB_WIDTH = 4;

const VS_CODE =
  /^(code(-insiders| - insiders|-oss|-server)?|(vs)?codium(-insiders)?|cursor|trae|antigravity|windsurf)$/;
const JETBRAINS = /^(appcode|clion|idea|phpstorm|pycharm|rubymine|webstorm|goland|rider)(64)?$/;

/** The arguments that open a position, by the editor's name. Each editor gets the column in the unit that it counts in. */
const KNOWN: [name: RegExp, args: (position: EditorPosition) => unknown[]][] = [
  [VS_CODE, ({ file, line, utf16Units }) => getArguments('code', file, line, utf16Units + 1)],
  [/^atom( beta)?$/, ({ file, line, utf16Units }) => getArguments('atom', file, line, utf16Units + 1)],
  [
    /^(subl|sublime|sublime[_ ]text)$/,
    ({ file, line, characters }) => getArguments('subl', file, line, characters + 1),
  ],
  [/^zed(itor)?$/, ({ file, line, characters }) => getArguments('zed', file, line, characters + 1)],
  [
    JETBRAINS,
    ({ file, line, textBefore }) => getArguments('idea', file, line, widthOf(textBefore, JETBRAINS_TAB_WIDTH)),
  ],
  // Its column depends on the user's tab width. For line 0, launch-editor gives only the file.
  [/^notepad\+\+$/, ({ file, bytesInFile }) => [`-p${bytesInFile}`, ...getArguments('notepad++', file, 0, 0)]],
  [/^(kate|kwrite)$/, ({ file, line, utf16Units }) => ['--line', line, '--column', utf16Units + 1, file]],
  // gedit keeps a BOM as an unseen character.
  [/^gedit$/, ({ file, line, characters, hasBom }) => [file, `+${line}:${characters + (hasBom ? 2 : 1)}`]],
  [/^geany$/, ({ file, line, utf8Bytes }) => ['--line', line, '--column', utf8Bytes, file]],
  // A `vim` gets here only with -g, which makes it a gvim.
  [/^[gm]?vim$/, (position) => ['--remote-silent', `+${vimCursorCommand(position)}`, position.file]],
  [/^jedit$/, ({ file, line }) => ['-reuseview', file, `+line:${line}`]],
  [/^(nc|nedit-nc)$/, ({ file, line }) => ['-noask', `+${line}`, file]],
  [/^syn$/, ({ file, line, characters }) => ['-line', line, '-col', characters, file]],
  [/^uedit32$/, ({ file, line, characters }) => [file, `-l${line}`, `-c${characters}`]],
];

/** An editor that neither mkly nor launch-editor knows gets only the file. */
export function argumentsFor({ name }: Editor, position: EditorPosition): string[] {
  const [, known] = KNOWN.find(([pattern]) => pattern.test(name)) ?? [];
  const args = known ? known(position) : getArguments(name, position.file, position.line, position.characters + 1);
  return args.map(String);
}
