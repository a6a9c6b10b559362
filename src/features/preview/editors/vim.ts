// A Vim or Neovim in a terminal cannot be started from a click. mkly talks to one that runs, through its server.
import { ask } from '../../../system/processes/start.js';
import type { EditorPosition } from './columns.js';
import { type Editor, flagValue } from './editor.js';
import { neovimSockets } from './neovim-sockets.js';

export const isTerminalVim = ({ name, args }: Editor): boolean =>
  /^(vi|n?vim|vimx|vim\.\w+)$/.test(name) && !args.includes('-g');

/** Vim counts the bytes of its own copy of the line, which it may have converted. So it works them out itself. */
export const vimCursorCommand = ({ line, characters }: EditorPosition): string =>
  `call cursor(${line}, strlen(strcharpart(getline(${line}), 0, ${characters})) + 1)`;

/** Returns why it could not open the position, if so. */
export async function openInVim(editor: Editor, position: EditorPosition): Promise<string | undefined> {
  const servers = await serversOf(editor);
  if (typeof servers === 'string') return servers;
  const hasFile = `bufloaded(${asVimString(position.file)})`;
  const answers = await Promise.all(servers.map((server) => evaluate(editor, server, hasFile)));
  // A Vim that has the file open comes first. A socket that a crash has left behind gives no answer.
  const server = servers[answers.indexOf('1')] ?? servers[answers.indexOf('0')];
  if (!server) return noServer(editor);

  const script = `execute([${commandsToOpen(position).map(asVimString).join(', ')}], '')`;
  const answer = await evaluate(editor, server, `[${script}, ${hasFile}][1]`);
  if (answer === '1') return undefined;
  return `${editor.name} could not show the file. See whether it is asking you something, and click again.`;
}

/** Says why the user's own command would fail. Vim itself would only wait for a terminal, unseen. */
export async function checkVimCommand(editor: Editor): Promise<string | undefined> {
  const { name, args } = editor;
  if (!args.some((word) => word.startsWith('--remote'))) {
    return `this command starts a new ${name}, which needs a terminal. To use the one that runs, set LYEDITOR to just: ${name}`;
  }
  if (name === 'nvim') return undefined;
  const servers = await serversOf(editor);
  if (typeof servers === 'string') return servers;
  return servers.length === 0 ? noServer(editor) : undefined;
}

function commandsToOpen(position: EditorPosition): string[] {
  // bufadd takes a name as it is, where :edit would expand `%`, `#` and wildcards.
  const buffer = `bufadd(${asVimString(position.file)})`;
  return [
    `if mode() ==# 't' | stopinsert | endif`,
    `if !win_gotoid(get(win_findbuf(${buffer}), 0))`,
    // The terminal that mkly runs in stays in view.
    `  if &buftype != '' | wincmd p | endif`,
    `  if &buftype != '' | split | endif`,
    `  execute 'hide buffer' ${buffer}`,
    '  setlocal buflisted',
    'endif',
    vimCursorCommand(position),
    'silent! foldopen!',
    'redraw',
  ];
}

/** The servers to choose from, or why there can be none. */
async function serversOf(editor: Editor): Promise<string[] | string> {
  const isNeovim = editor.name === 'nvim';
  const { failure, stdout } = await ask(editor.program, [isNeovim ? '--version' : '--serverlist']);
  if (failure && 'code' in failure && failure.code === 'ENOENT') {
    return `${editor.program} is not installed. Put your editor's full path into LYEDITOR.`;
  }
  if (isNeovim) {
    const socket = flagValue(editor, '--server') || process.env.NVIM;
    return socket ? [socket] : neovimSockets();
  }
  if (failure) {
    return `this ${editor.name} cannot be reached from outside. Install a Vim with +clientserver, such as vim-gtk3 or MacVim, or use Neovim.`;
  }
  const running = stdout.split(/\r?\n/).filter(Boolean);
  const wanted = flagValue(editor, '--servername') || process.env.VIM_SERVERNAME;
  return wanted ? running.filter((name) => name.toUpperCase() === wanted.toUpperCase()) : running;
}

function noServer(editor: Editor): string {
  if (editor.name === 'nvim') {
    return 'no Neovim answers. Start nvim in another terminal, or finish what it is asking you, and click again.';
  }
  const name = flagValue(editor, '--servername') ?? 'music';
  return `no Vim server answers. Start Vim in another terminal of your desktop with: ${editor.name} --servername ${name}`;
}

async function evaluate({ name, program }: Editor, server: string, expression: string): Promise<string> {
  const connect = name === 'nvim' ? ['--clean', '--headless', '--server', server] : ['--servername', server];
  const { stdout, stderr } = await ask(program, [...connect, '--remote-expr', expression]);
  // Older Neovims answer on stderr.
  return (stdout || stderr).trim();
}

/** In single quotes, only the quote itself is special. A line break would end the command. */
const asVimString = (text: string): string => `'${text.replaceAll("'", "''").replaceAll('\n', `' . "\\n" . '`)}'`;
