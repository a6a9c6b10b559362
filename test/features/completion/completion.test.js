import assert from 'node:assert/strict';
import { project } from '../../helpers.js';
import { test } from '../../systems.js';

test("PowerShell's script gets its completions quoted, as JSON in ASCII", async () => {
  const p = project({ 'main.ly': '', "part-l'été 2.ly": '', 'winds/oboe.ly': '' });
  const replies = async (MKLY_LINE) => (await p.ok(['--completion', 'powershell'], { env: { MKLY_LINE } })).stdout;
  assert.match(await replies(), /^Register-ArgumentCompleter -Native -CommandName mkly/);
  assert.equal(
    await replies('mkly part-l'),
    `["'part-l''\\u00e9t\\u00e9 2.ly'","part-l'\\u00e9t\\u00e9 2.ly","a part"]\n`,
  );
  assert.equal(JSON.parse(await replies('mkly winds\\o'))[0], 'winds/oboe.ly');
  assert.equal(JSON.parse(await replies('mkly format=pdf,sv'))[0], "'format=pdf,svg'");
});
