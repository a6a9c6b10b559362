import { midi, project, until } from '../helpers.js';
import { needsUnix, test } from '../systems.js';

export const LOOP = "process.getBuiltinModule('fs').writeFileSync('../loops', ''); for (;;);";

/** Sends the signal once the rules loop. mkly must end, and leave no program and no scratch folder. */
export async function assertEndsOn(signal, t, p, run) {
  t.after(() => run.child.kill('SIGKILL'));
  await until(() => p.has('../loops'));
  run.child.kill(signal);
  await until(() => run.child.signalCode === signal);
  await until(() => p.processes().length + p.scratch().length === 0);
}

export function testEndsOn(signal, args, rulesText) {
  test(`${signal} ends "mkly ${args.join(' ')}" while the rules loop`, async (t) => {
    needsUnix('signals');
    const p = project({ 'main.ly': midi(), 'mkly-rules.js': rulesText });
    await assertEndsOn(signal, t, p, p.start(args, { env: { BROWSER: 'none' } }));
  });
}
