// A score that starts a program gets the answer that it gets under plain LilyPond, or a warning.
import assert from 'node:assert/strict';
import { ENGINES, ly, project } from '../helpers.js';
import { test } from '../systems.js';

/** The score's answer becomes the name of its MIDI file, which is quicker to make than pages. */
const answering = (code, more = '') =>
  ly(`#(use-modules (ice-9 popen) (ice-9 rdelim)) ${more}
    #(define answer ${code})
    \\book { \\bookOutputSuffix #(if (string? answer) answer "nothing") \\score { { c1 } \\midi { } } }`);
const answerOf = ({ outputs }) => /(\w+)\.midi$/.exec(outputs[0])?.[1];
const warningsOf = ({ diagnostics }) => diagnostics.map(({ file, line, message }) => `${file}:${line} ${message}`);
const scoresOf = (cases, more) =>
  Object.fromEntries(Object.entries(cases).map(([name, code]) => [`${name}.ly`, answering(code, more)]));

const FILES = { 't.txt': 'yes\n', 'my notes': 'yes\n', 'tell.sh': '#!/bin/sh\ncat t.txt' };
/** A path that is written for the output folder. */
const STAYS = '#(define fonts "../fonts")';
const ASKING = {
  pipe: '(read-line (open-input-pipe "cat <t.txt"))',
  words: '(read-line (open-pipe* OPEN_READ "cat" "my notes"))',
  script: '(read-line (open-pipe "./tell.sh" OPEN_READ))',
  status: '(and (zero? (system* "test" "-f" "t.txt")) "yes")',
};

for (const engine of ENGINES) {
  const E = ['--engine', engine];

  test(`a score that asks a program runs where plain LilyPond would, under the ${engine} engine`, async () => {
    const p = project({
      ...FILES,
      ...scoresOf({ ...ASKING, air: '(read-line (open-input-pipe "git log -1 --format=%s -- air.ly"))' }),
      'mass/main.ly': answering(ASKING.pipe, '\\include "notes/a.ily"'),
      'mass/notes/a.ily': '\\include "style.ily"',
      'mass/style.ily': '',
    });
    p.sh('git init -b main && git add . && git commit -m yes');
    const { jobs } = await p.json([...E, '--strict']);
    assert.deepEqual(jobs.flatMap(warningsOf), []);
    assert.deepEqual(jobs.map(answerOf), Array(6).fill('yes'));
    p.sh(`rm -r output; ${(await p.ok(['-n', 'air'])).stdout}`);
    assert.deepEqual(p.files(), ['song-air-yes.midi']);
  });

  test(`a program that lacks its file in the output folder runs again, under the ${engine} engine`, async () => {
    const cases = {
      ...ASKING,
      file: '(begin (system "cat t.txt > copy") (call-with-input-file "copy" read-line))',
      lily: '(begin (ly:system (list "test" "-f" "t.txt")) "yes")',
      fork: `(let ((pid (primitive-fork))) (if (zero? pid) (execlp "test" "test" "-f" "t.txt"))
        (and (zero? (cdr (waitpid pid))) "yes"))`,
    };
    const p = project({ ...FILES, ...scoresOf(cases, STAYS) });
    for (const job of (await p.json(E)).jobs) {
      assert.equal(answerOf(job), 'yes', job.target);
      assert.match(
        warningsOf(job).join('|'),
        /^\w+.ly:3 "[^"]+" leads nowhere from output\/, .*run again in \.\/\n[^|]*$/,
      );
    }
  });

  test(`an answer from the output folder gets a warning, and a mere command none, under the ${engine} engine`, async () => {
    const p = project({
      ...scoresOf({ folder: '(basename (read-line (open-input-pipe "pwd")))' }, STAYS),
      'command.ly': ly('#(system "echo output >> ran") \\score { { c1 } \\midi { } }'),
    });
    const [folder, command] = (await p.json([...E, 'folder', 'command'])).jobs;
    assert.match(
      warningsOf(folder).join('|'),
      /^folder.ly:3 this starts a program in output\/.*\n.*workDir: '\.'\n[^|]*$/,
    );
    assert.deepEqual([warningsOf(command), p.lines('output/ran')], [[], ['output']]);
    for (const [workDir, answer] of Object.entries({ '.': 'song', output: 'output' })) {
      p.write({ 'mkly-rules.js': `export const settings = { workDir: '${workDir}' };` });
      p.sh('rm output/*');
      assert.equal(answerOf((await p.json([...E, '--strict', 'folder'])).jobs[0]), answer);
    }
  });
}
