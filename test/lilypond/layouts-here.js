// How checkLayout runs both programs on this machine.
import { execFile } from 'node:child_process';
import { ENV, LILYPOND, project, TUNE } from '../helpers.js';

// Without this variable, which a dry run shows, Debian's LilyPond takes seconds to start.
const { stdout } = await project({ 'main.ly': TUNE }).ok(['-n']);
const [, LILYPOND_LIBDIR] = /LILYPOND_LIBDIR=(\S+)/.exec(stdout) ?? [];

export const programs = {
  absolute: (path) => path,
  mkly: (p, args) => p.run(args),
  plain: (p, args) =>
    new Promise((resolve) => {
      execFile(LILYPOND, args, { cwd: p.dir, env: { ...ENV, LILYPOND_LIBDIR } }, (failure) => resolve(!failure));
    }),
};
