// Each way of installing, with npm's registry.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { test } from 'node:test';
import { shownPdf } from '../features/preview/previewing.js';
import { ENV, ly, project, ROOT, until } from '../helpers.js';

const RULES = "export const settings: { projectName: string } = { projectName: 'typed' };";
// npm needs the user's own settings and cache, but not those of the npm that runs these tests.
const npmEnv = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|command|config_(call|package|(local_)?prefix))/.test(name),
  ),
);

/** A Git repository of this checkout as it is now, with nothing built or installed. */
function source() {
  const p = project({}, 'mkly');
  p.sh(
    '(cd "$FROM" && tar -c --exclude=node_modules --exclude=dist --exclude=.git .) | tar -x && git init -b main && git add . && git commit -m x',
    { FROM: ROOT },
  );
  return p.dir;
}

// Each installs mkly, and names the command that then starts it.
const INSTALLS = {
  'the tarball, globally': [
    'npm pack "$SOURCE" && npm install -g --prefix ../global ./mkly-*.tgz',
    '../global/bin/mkly',
  ],
  'a Git URL, globally': [
    'npm install -g --prefix ../global --install-links --allow-git=all "git+file://$SOURCE"',
    '../global/bin/mkly',
  ],
  'a Git URL, in a project': [
    'echo {} > package.json && npm install -D --allow-git=all "git+file://$SOURCE"',
    'npx --no -- mkly',
  ],
  'the single file': ['(cd "$SOURCE" && npm run build) && cp "$SOURCE/dist/mkly.js" ../mkly', '../mkly'],
};

for (const [name, [install, mkly]] of Object.entries(INSTALLS)) {
  test(`it installs from ${name}`, async () => {
    const p = project({
      'scores/air.ly': ly('\\include "notes.ily"'),
      'lib/notes.ily': '{ c1 d1 }',
      'mkly-rules.ts': RULES,
    });
    const env = { ...npmEnv, SOURCE: source(), npm_config_prefer_offline: 'true', npm_config_audit: 'false' };
    p.sh(`${install} && ${mkly} && ${mkly} --bars 2 && ${mkly} --book`, env);
    p.write({ '../old/scores/air.ly': ly('{ c1 e1 }') });
    p.sh(`${mkly} --transpose +2 --audio && ${mkly} --diff ../old`, env);
    assert.deepEqual(p.files(), [
      'typed-air-diff.pdf',
      'typed-air-excerpt.pdf',
      'typed-air-up2.mp3',
      'typed-air-up2.pdf',
      'typed-air.pdf',
      'typed-book.pdf',
    ]);

    const options = { cwd: p.dir, env: { ...ENV, ...env, BROWSER: 'none' }, detached: true };
    const child = spawn('sh', ['-c', `${mkly} --preview`], options);
    let said = '';
    child.stdout.on('data', (text) => (said += text));
    try {
      await until(
        () => /1 built/.test(said),
        () => said,
      );
      const [address] = /^http:\S+/m.exec(said);
      const get = async (name) => (await fetch(address + name)).text();
      const book = await shownPdf(address);
      assert.match(await get(book.url), /^%PDF/);
      assert.match(await get(book.cleanUrl), /^%PDF/);
      assert.equal(JSON.parse(await get(book.soundUrl)).movements[0].notes.length, 2);
      assert.match(await get('page.js'), /textedit/);
    } finally {
      process.kill(-child.pid, 'SIGINT');
      await once(child, 'close');
    }
  });
}
