import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { ENV } from '../helpers.js';

/** Starts a program that ends with the test. Returns a function that gives what it has printed. */
export function start(t, program, args, env) {
  const child = spawn(program, args, { env: { ...ENV, ...env } });
  const closed = once(child, 'close');
  t.after(async () => {
    child.kill();
    await closed;
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  return () => output;
}
