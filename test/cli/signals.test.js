import assert from 'node:assert/strict';
import { midi, project, rules, until } from '../helpers.js';
import { needsLinux, needsUnix, test } from '../systems.js';
import { assertEndsOn, LOOP, testEndsOn } from './looping-rules.js';

testEndsOn('SIGTERM', ['--watch'], LOOP);
testEndsOn('SIGTERM', ['--upgrade'], `export default () => { ${LOOP} };`);
testEndsOn('SIGHUP', ['main', 'x'], `export default [{ pattern: 'x', run: () => { ${LOOP} } }];`);

test('SIGTERM ends a watch, and its running score, when rules that loop are saved', async (t) => {
  needsUnix('signals');
  const p = project({
    'main.ly': midi('#(close-port (open-output-file "../../started")) #(sleep 300)'),
  });
  const run = p.start(['--watch', '--engine', 'plain']);
  await until(() => p.has('../started'));
  p.write({ 'mkly-rules.js': LOOP });
  await assertEndsOn('SIGTERM', t, p, run);
});

test('SIGTERM ends the programs of a function action', async () => {
  needsLinux('/proc');
  const p = project({
    'mkly-rules.js': rules("{ pattern: 'x', run: () => exec(['sh', '-c', 'env -i sleep 300 & echo $! > pid; wait']) }"),
  });
  const run = p.start(['x']);
  await until(() => p.lines('pid').length > 0);
  run.child.kill();
  assert.equal((await run.done).status, 143);
  assert.doesNotMatch(p.sh('cat /proc/$(cat pid)/stat || true'), /\(sleep\) S/);
});
