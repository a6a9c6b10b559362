// How engravings are run and stopped under both engines, whatever LilyPond's version.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { describe } from 'node:test';
import { ENGINES, ly, midi, project, rules, until } from '../../helpers.js';
import { needsUnix, test } from '../../systems.js';

const HANG = ly('#(system "touch ../started; sleep 300 & sleep 300")');

for (const engine of ENGINES) {
  const E = ['--engine', engine];

  describe(`the ${engine} engine`, () => {
    test('reports two jobs that turn out to write one file', async () => {
      const same = ly('\\book { \\bookOutputName "same" \\score { { c1 } \\midi { } } }');
      const p = project({ 'part-a.ly': same, 'part-b.ly': same });
      await p.fails(1, [...E, '-j1'], /part-a.ly and part-b.ly both write output\/same.midi\n {2}Give each its own/);
      assert.deepEqual(p.files(), ['failed/same.midi', 'same.midi']);
    });

    test('shows a shared error once, from where mkly started, with the jobs that it broke', async () => {
      const part = midi('\\include "notes.ily"');
      const p = project({
        'foo/part-a.ly': part,
        'foo/part-b.ly': part,
        'foo/part-c.ly': part,
        'foo/notes.ily': '\nx = { c4 ]] \\oops }',
      });
      const { stderr } = await p.fails(
        1,
        [...E, '-j1', 'foo/'],
        /The error in foo\/part-a.ly also broke foo\/part-b.ly, foo\/part-c.ly\./,
      );
      assert.equal(stderr.match(/^foo\/notes.ily:2:13: error: unknown (escaped|command)/gm).length, 1);
    });

    test('keeps the last words of a score whose output ends after LilyPond does', async () => {
      // The sleep keeps the output open. mkly waits for the short one, and gives up on the long one.
      const holding = (seconds) => midi(`#(system "sleep ${seconds} 2>/dev/null &") #(display "last words")`);
      const { stdout } = await project({ 'part-a.ly': holding(0.6), 'part-b.ly': holding(3) }).ok(E);
      assert.equal(stdout.match(/^last words$/gm)?.length, 2);
    });

    test('gives a score the variables that an earlier function set', async () => {
      const text = midi('#(display (getenv "EDITION"))');
      const set = rules("{ pattern: 'set', run: () => { process.env.EDITION = 'second'; } }");
      const p = project({ 'part-a.ly': text, 'part-b.ly': text, 'mkly-rules.js': set });
      assert.match((await p.ok([...E, 'a', 'set', 'b'])).stdout, /^#f$.*^second$/ms);
    });

    test('keeps only the start and the end of very long output', async () => {
      const p = project({
        'main.ly': midi('#(system "echo first; yes | head -c 400000000; echo last")'),
        'rss.cjs': "process.on('exit', () => console.error(process.resourceUsage().maxRSS))",
      });
      const { stdout, stderr } = await p.ok(E, { env: { NODE_OPTIONS: '-r ./rss.cjs' } });
      assert.match(stdout, /\nfirst\n.*bytes left out.*\nlast\n/s);
      assert.ok(Number(stderr) < 200_000, `${stderr} kB`);
    });

    for (const [signal, status] of Object.entries({ SIGINT: 130, SIGTERM: 143, SIGHUP: 129 })) {
      test(`${signal} ends every process, starts nothing more and leaves nothing`, async () => {
        needsUnix('signals');
        const p = project({ 'main.ly': HANG, 'part-a.ly': ly(''), 'output/song.pdf': 'good' });
        const run = p.start([...E, '-j1', '--json']);
        await until(() => p.has('started'));
        run.child.kill(signal);
        assert.equal((await run.done).status, status);
        assert.deepEqual(
          JSON.parse(run.stdout).jobs.map((job) => job.status),
          ['skipped', 'skipped'],
        );
        assert.deepEqual(
          [p.processes(), p.scratch(), p.files(), p.read('output/song.pdf')],
          [[], [], ['song.pdf'], 'good'],
        );
      });
    }

    test('--fail-fast stops a score that hangs', async () => {
      const p = project({
        'main.ly': HANG,
        'part-a.ly': ly('#(while (not (file-exists? "../started")) (usleep 10000)) \\oops'),
      });
      assert.match((await p.fails(1, [...E, '-j2', '--fail-fast'], /part-a.ly +failed/)).stdout, /1 failed, 1 skipped/);
      assert.deepEqual([p.processes(), p.scratch()], [[], []]);
    });

    test('removes the scratch folders that kill -9 left, but not those of a running mkly', async () => {
      needsUnix('signals');
      const wait = '#(system "touch ../started; until [ -e ../go ] || [ ! -e ../main.ly ]; do sleep 0.02; done")';
      const p = project({ 'main.ly': midi(wait), 'part-a.ly': midi() });
      const waiting = async () => {
        const run = p.start([...E, 'main']);
        await until(() => p.has('started'));
        fs.rmSync(p.path('started'));
        return run;
      };
      const [killed, working] = [await waiting(), await waiting()];
      killed.child.kill('SIGKILL');
      await killed.done;
      assert.equal(p.scratch().length, 4);
      await p.ok([...E, 'clean', 'parts']);
      assert.deepEqual(
        p.scratch().map((name) => name.split('-')[2]),
        [working.child.pid, working.child.pid].map(String),
      );
      p.write({ go: '' });
      assert.equal((await working.done).status, 0);
      assert.deepEqual([p.files(), p.scratch()], [['song-part-a.midi', 'song.midi'], []]);
    });
  });
}
