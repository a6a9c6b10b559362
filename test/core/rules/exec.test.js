import assert from 'node:assert/strict';
import { project, rules } from '../../helpers.js';
import { needsUnix, test } from '../../systems.js';

function withBody(body) {
  needsUnix('Unix commands');
  return project({
    'mkly-rules.js': rules([
      `{ pattern: 'x', run: async () => { ${body} } }`,
      "{ pattern: 'later', run: ['touch', 'later'] }",
    ]),
  });
}

for (const body of [
  "exec(['false'])",
  "exec(['false']).then(() => {})",
  "exec(['true']).then(() => exec(['false']))",
  "['true', 'false'].forEach(async (name) => { await exec([name]); })",
  "exec(['false']).catch((error) => { throw new Error(error.message); })",
]) {
  test(`a program that is not awaited fails its job: ${body}`, async () => {
    const p = withBody(body);
    const { stdout } = await p.fails(1, ['--json', 'x', 'later'], /mkly-rules.js:2: error: "false" failed with exit/);
    const statuses = JSON.parse(stdout).jobs.map(({ status }) => status);
    assert.deepEqual([statuses, p.has('later')], [['failed', 'skipped'], false]);
  });
}

for (const body of [
  "exec(['false']).catch(() => {})",
  "try { await exec(['false']); } catch {}",
  "await Promise.allSettled([exec(['false']), exec(['no-such-program'])])",
  "const early = exec(['sh', '-c', 'touch ended; false']); await exec(['sh', '-c', 'until test -e ended; do :; done']); await exec(['true']); await early.catch(() => {})",
]) {
  test(`a failure that the rule catches fails nothing: ${body}`, async () => {
    assert.equal((await withBody(body).ok(['x', 'later'])).stderr, '');
  });
}

test('the job waits for a chain of programs that it did not await', async () => {
  needsUnix('Unix commands');
  const p = withBody("exec(['true']).then(() => exec(['true'])).then(() => exec(['touch', 'last']))");
  await p.ok(['x']);
  assert.ok(p.has('last'));
});
