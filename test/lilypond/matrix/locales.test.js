import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { describe, test } from 'node:test';
import { ENGINES, fingerprint, ly, midi, project, SERIES, terminal } from '../../helpers.js';

for (const engine of ENGINES) {
  const E = ['--engine', engine];

  describe(`the ${engine} engine`, () => {
    test('understands LilyPond in German, and leaves it in German', async () => {
      const p = project({ 'main.ly': ly('{ c\'4 | d\' }\n\\include "fehlt.ily"'), 'part-flöte.ly': midi() });
      for (const charset of ['UTF-8', 'ISO-8859-1']) {
        execFileSync('localedef', ['-i', 'de_DE', '-f', charset, p.path(`de_DE.${charset}`)]);
        const { jobs } = await p.json(E, { env: { LC_ALL: `de_DE.${charset}`, LOCPATH: `${p.dir}:/usr/lib/locale` } });
        assert.deepEqual(
          jobs.map(({ status }) => status),
          ['failed', 'ok'],
        );
        assert.deepEqual(
          jobs[0].diagnostics.map(({ severity, line }) => `${severity} ${line}`),
          ['error 3', 'warning 2'],
        );
        assert.match(jobs[0].diagnostics[0].message, /^Datei .*fehlt.ily.*\n.*includePaths/);
        assert.match(jobs[0].diagnostics[1].message, SERIES < 25 ? /Taktüberprüfung/ : /Takt|bar check/);
      }
    });
  });
}

test('a long build shows its movement and stage, in any language, and gives the same pages', async (t) => {
  const gate = (name) => `(while (not (file-exists? "../${name}")) (usleep 10000))`;
  const p = project({
    'main.ly': ly(`#${gate('read')} { c1 } { c1 c1 \\applyContext #(lambda (_) ${gate('interpret')}) c1 }
      \\paper { page-breaking = #(lambda (book) ${gate('break')} (ly:optimal-breaking book)) }`),
  });
  p.sh('localedef -i de_DE -f UTF-8 ./de_DE.UTF-8');
  const term = terminal(t, p, 'LOCPATH="$PWD" LC_ALL=de_DE.UTF-8 mkly; echo end; cat');
  for (const [name, stage] of Object.entries({
    read: 'reading',
    interpret: 'movement 2, bar 2',
    break: 'breaking pages',
  })) {
    await term.shows(new RegExp(`^\\[0/1\\] main.ly [\\d.]+ s \\(${stage}\\)$`, 'm'));
    p.write({ [name]: '' });
  }
  await term.shows(/1 built[\s\S]*^end$/m);
  const followed = fingerprint(p.path('output/song.pdf'));
  await p.ok();
  assert.equal(fingerprint(p.path('output/song.pdf')), followed);
});
