import { type ChildProcess, execFile, spawn } from 'node:child_process';
import type { Options } from 'execa';
import { codeOf } from '../wording/errors.js';
import { whileWorking } from './abort.js';
import { endTree, TAG } from './end-tree.js';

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
  /** Ends the program and all that it started, as an abort does. */
  end(): Promise<void>;
}

/** Starts a user's program or shell command. */
export async function start(
  [file = '', ...args]: readonly string[],
  options: Options,
  abort: AbortSignal,
): Promise<Child> {
  const { execa } = await import('execa');
  return supervise(abort, (tag) => {
    // On Windows, a hidden child has no console, so Ctrl-C would not reach it.
    const settings = { reject: false, buffer: false, cleanup: false, windowsHide: false };
    const child = execa(file, args, { ...options, ...settings, env: { ...options.env, ...tag } });
    return [child, child.then(({ exitCode, signal, code }) => ({ code: exitCode, signal, error: code }))];
  });
}

/** LilyPond has a full path and needs no shell, so it need not wait for execa to load. */
export async function startLilyPond(
  words: readonly string[],
  options: { cwd: string; env: Record<string, string>; detached?: boolean },
  abort: AbortSignal,
): Promise<Child> {
  const [file = '', ...args] = words;
  if (/\.(cmd|bat)$/i.test(file)) return start(words, options, abort);
  return supervise(abort, (tag) => {
    const child = spawn(file, args, { ...options, env: { ...process.env, ...options.env, ...tag } });
    const exit = new Promise<Exit>((resolve) => {
      child.on('error', (error) => resolve({ error: codeOf(error) }));
      child.on('exit', (code, signal) => {
        const finish = (): void => resolve({ code: code ?? undefined, signal: signal ?? undefined });
        child.on('close', finish);
        // Something else may hold its pipes open. What is in them is read before an immediate runs.
        setTimeout(() => setImmediate(finish), PIPE_GRACE_MS).unref();
      });
    });
    return [child, exit];
  });
}

type Running = Child['streams'] & Pick<ChildProcess, 'pid' | 'exitCode' | 'signalCode'>;

function supervise(abort: AbortSignal, launch: (tag: Record<string, string>) => [Running, Promise<Exit>]): Child {
  abort.throwIfAborted();
  const tag = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  // A nested mkly adds to the tags, so that the outer one still finds its children.
  const [child, ended] = launch({ [TAG]: `${process.env[TAG] ?? ''}${tag},` });
  let ending: Promise<void> | undefined;
  const end = (): Promise<void> => {
    ending ??= endTree(child.exitCode === null && !child.signalCode ? child.pid : undefined, tag).then(() => {
      for (const stream of [child.stdout, child.stderr]) stream?.destroy();
    });
    return ending;
  };
  const exit = ended.then(async ({ code, signal, error }): Promise<Exit> => {
    // Ctrl-C reaches the child too, and its death may be heard of first.
    if (signal === 'SIGINT' || code === 130 || code === WINDOWS_CTRL_C)
      await new Promise((resolve) => setTimeout(resolve, 50));
    await ending;
    return code === undefined && !signal ? { error: error ?? 'ENOENT' } : { code, signal };
  });
  return { streams: child, exit: whileWorking(exit, abort, end), end };
}

/** A quick question, answered sooner than execa loads. Never rejects. */
export function ask(
  file: string,
  args: string[],
  { cwd, env }: { cwd?: string; env?: Record<string, string> } = {},
): Promise<{ failure?: Error; stdout: string; stderr: string }> {
  return new Promise((resolve) => {
    const options = { cwd, env: { ...process.env, ...env }, timeout: 5000, killSignal: 'SIGKILL' as const };
    const child = execFile(file, args, options, (failure, stdout, stderr) => {
      resolve({ failure: failure ?? undefined, stdout, stderr });
    });
    child.stdin?.end();
  });
}
