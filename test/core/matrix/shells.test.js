import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import fc from 'fast-check';
import { project } from '../../helpers.js';
import { text } from '../../quick/awkward-text.js';

test("any text survives the dry run's quoting and quote() through real shells", async () => {
  const words = fc.sample(text);
  const run = `[{ pattern: 'x', run: ['printf', '%s\\\\0', words] },
    { pattern: 'x', run: ['printf', '%s\\\\0', ...words].map(quote).join(' ') }]`;
  for (const shell of ['sh', 'bash', 'zsh', 'fish']) {
    const module = `const words = ${JSON.stringify(words)}; export const settings = { shellPath: '${shell}' }; export default ({ quote }) => ${run};`;
    const p = project({ 'mkly-rules.js': module }, "it's\n$(a) folder");
    const { stdout } = await p.ok(['-n', 'x']);
    assert.equal(stdout.split('\n').length, 3);
    const printed = execFileSync(shell === 'fish' ? 'sh' : shell, ['-c', stdout], { encoding: 'utf8' });
    assert.deepEqual(printed.split('\0').slice(0, -1), [...words, ...words], shell);
  }
});
