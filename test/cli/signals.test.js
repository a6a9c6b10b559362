import { test } from 'node:test';
import { midi, project, until } from '../helpers.js';

const LOOP = "process.getBuiltinModule('fs').writeFileSync('../loops', ''); for (;;);";

/** Sends the signal once the rules loop. mkly must end, and leave no program and no scratch folder. */
async function assertEndsOn(signal, t, p, run) {
  t.after(() => run.child.kill('SIGKILL'));
  await until(() => p.has('../loops'));
  run.child.kill(signal);
  await until(() => run.child.signalCode === signal);
  await until(() => p.processes().length + p.scratch().length === 0);
}

for (const [args, signal, text] of [
  [['--watch'], 'SIGTERM', LOOP],
  [['--preview'], 'SIGINT', `export default async () => { await 0; ${LOOP} };`],
  [['--upgrade'], 'SIGTERM', `export default () => { ${LOOP} };`],
  [['main', 'x'], 'SIGHUP', `export default [{ pattern: 'x', run: () => { ${LOOP} } }];`],
]) {
  test(`${signal} ends "mkly ${args.join(' ')}" while the rules loop`, async (t) => {
    const p = project({ 'main.ly': midi(), 'mkly-rules.js': text });
    await assertEndsOn(signal, t, p, p.start(args, { env: { BROWSER: 'none' } }));
  });
}

test('SIGTERM ends a watch, and its running score, when rules that loop are saved', async (t) => {
  const p = project({
    'main.ly': midi('#(close-port (open-output-file "../../started")) #(sleep 300)'),
  });
  const run = p.start(['--watch', '--engine', 'plain']);
  await until(() => p.has('../started'));
  p.write({ 'mkly-rules.js': LOOP });
  await assertEndsOn('SIGTERM', t, p, run);
});
