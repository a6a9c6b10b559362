// How checkLayout runs both programs on this machine.
import { execFile } from 'node:child_process';
import { LILYPOND, plainEnv } from '../helpers.js';

export const programs = {
  absolute: (path) => path,
  mkly: (p, args) => p.run(args),
  plain: (p, args) =>
    new Promise((resolve) => {
      execFile(LILYPOND, args, { cwd: p.dir, env: plainEnv() }, (failure) => resolve(!failure));
    }),
};
