import { type ChildProcess, type ExecFileException, execFile, spawn } from 'node:child_process';
import type { Options } from 'execa';
import { once } from '../memoize.js';
import { whileWorking } from './abort.js';
import { Capture } from './capture.js';
import { endTree, TAG } from './end-tree.js';
import { isBatchFile, isUnknownToCmd, NOT_FOUND_STATUS } from './windows-programs.js';

const WINDOWS_CTRL_C = 0xc000013a;
const PIPE_GRACE_MS = 1000;

/** How a program ended: by exiting, by a signal, or by failing to start (`error` is a code such as ENOENT). */
export interface Exit {
  code?: number;
  signal?: string;
  error?: string;
}

export interface Child {
  streams: Pick<ChildProcess, 'stdin' | 'stdout' | 'stderr'>;
  /** After an abort, this settles only when all that the program started is gone too. */
  exit: Promise<Exit>;
  /** Quicker than an abort. Use it only for a program that has started no others, or is `detached`. */
  kill(): void;
}

export const runningPrograms = new Set<ChildProcess>();

/** execa takes a while to load, so this is called while something else is awaited. */
export const loadExeca = once(() => import('execa'));

/** Starts a program or a shell command. One that is `detached` is out of Ctrl-C's reach, and still ends with mkly. */
export async function start(
  [file = '', ...args]: readonly string[],
  options: Options,
  abort: AbortSignal,
): Promise<Child> {
  const { execa } = await loadExeca();
  abort.throwIfAborted();
  const tag = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  // A nested mkly adds to the tags, so that the outer one still finds its children.
  const env = { ...options.env, [TAG]: `${process.env[TAG] ?? ''}${tag},` };
  // On Windows, a hidden child has no console, so Ctrl-C would not reach it, and only an attached one ends with mkly.
  const detached = options.detached && process.platform !== 'win32';
  const settings = { reject: false, buffer: false, cleanup: false, windowsHide: false, detached, env };
  const child = execa(file, args, { ...options, ...settings });
  if (child.pid) runningPrograms.add(child as ChildProcess);
  child.on('exit', () => runningPrograms.delete(child as ChildProcess));
  const release = detached && child.pid ? guard(child.pid) : undefined;
  const dropPipes = (): void => {
    for (const stream of [child.stdout, child.stderr]) stream?.destroy();
  };
  child.stdin?.on('error', () => {});
  // A grandchild may keep the pipes open. Node reads what is already in them before an immediate runs.
  if (!options.stdio) child.on('exit', () => setTimeout(() => setImmediate(dropPipes), PIPE_GRACE_MS).unref());
  const isAlive = (): boolean => child.exitCode === null && !child.signalCode;
  let ending: Promise<void> | undefined;
  const end = (): void => {
    ending = endTree(isAlive() ? child.pid : undefined, tag).then(dropPipes);
  };
  const exit = child.then(async ({ exitCode: code, signal, code: error }): Promise<Exit> => {
    // Ctrl-C reaches the child too, and it may exit before mkly gets the signal. It must not count as failed.
    if (signal === 'SIGINT' || code === 130 || code === WINDOWS_CTRL_C)
      await new Promise((resolve) => setTimeout(resolve, 50));
    await Promise.all([ending, release?.()]);
    const mayBeMissing = process.platform === 'win32' && !options.shell && (code === NOT_FOUND_STATUS || code === 1);
    if (mayBeMissing && isUnknownToCmd(file, String(options.cwd ?? '.'), options.env?.PATH)) return { error: 'ENOENT' };
    return code === undefined && !signal ? { error: error ?? 'ENOENT' } : { code, signal };
  });
  // Killing the cmd that runs a batch file would leave the real program running.
  const kill = isBatchFile(file) ? end : () => child.kill('SIGKILL');
  return { streams: child, exit: whileWorking(exit, abort, end), kill };
}

/** A shell that kills a process group if mkly dies, even by kill -9. Returns a function that kills the group now. */
function guard(group: number): () => Promise<unknown> {
  const script = 'read line; kill -s KILL -- "-$0"';
  const shell = spawn('/bin/sh', ['-c', script, String(group)], {
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
  });
  const gone = new Promise((resolve) => shell.on('exit', resolve).on('error', resolve));
  shell.stdin.on('error', () => {});
  return () => {
    shell.stdin.end();
    return gone;
  };
}

const ANSWER_LIMIT_MS = 5000;

interface Answer {
  failure?: ExecFileException;
  stdout: string;
  stderr: string;
}

/** Runs a quick program and returns its output. It avoids execa, which is slow to load. It never rejects. */
export function ask(
  file: string,
  args: string[],
  { cwd, env }: { cwd?: string; env?: Record<string, string> } = {},
): Promise<Answer> {
  if (isBatchFile(file)) {
    return askBatchFile([file, ...args], { cwd, env }).catch((failure) => ({ failure, stdout: '', stderr: '' }));
  }
  return new Promise((resolve) => {
    const options = { cwd, env: { ...process.env, ...env }, timeout: ANSWER_LIMIT_MS, killSignal: 'SIGKILL' as const };
    const child = execFile(file, args, options, (failure, stdout, stderr) => {
      resolve({ failure: failure ?? undefined, stdout, stderr });
    });
    child.stdin?.end();
  });
}

/** Node refuses to start a batch file, whose arguments need cmd's quoting. execa has that. */
async function askBatchFile(words: string[], options: Options): Promise<Answer> {
  const { streams, exit } = await start(words, options, AbortSignal.timeout(ANSWER_LIMIT_MS));
  const [stdout, stderr] = [new Capture(), new Capture()];
  streams.stdin?.end();
  streams.stdout?.on('data', stdout.add);
  streams.stderr?.on('data', stderr.add);
  const { code } = await exit;
  const failure = code === 0 ? undefined : new Error(`${words[0]} failed`);
  return { failure, stdout: stdout.text, stderr: stderr.text };
}
