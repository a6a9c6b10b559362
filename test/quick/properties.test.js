import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { text } from './awkward-text.js';
import { fromSource } from './from-source.js';

const { parseArguments, FEATURES, readLog, phraseMatcher, Stages, schedule, UserError } = await fromSource(
  'cli/arguments',
  'cli/features',
  'lilypond/log/read-log',
  'lilypond/log/phrases',
  'core/plan/stages',
  'core/run/schedule',
  'system/wording/errors',
);

test('the command-line parser gives a request, a text or a UserError', () => {
  const word = fc.oneof(
    text,
    fc.constantFrom(
      '-j',
      '2',
      '-l',
      '-o',
      '--',
      '-nq',
      '--engine',
      'warm',
      '--completion',
      '-h',
      'a=b',
      '__proto__=x',
      '--no-rules',
    ),
  );
  fc.assert(
    fc.property(fc.array(word), (argv) => {
      try {
        const { text, request } = parseArguments(argv, FEATURES);
        assert.ok(typeof text === 'string' || request.flags.jobs >= 1);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
      }
    }),
  );
});

test('the log reader finds a diagnostic among any noise, in any language', () => {
  const line = text.map((each) => each.replace(/[\n\r\u2028\u2029]/g, ''));
  const noise = fc
    .array(fc.oneof(text, fc.constantFrom('error: ', 'a.ly:1:', '9: warning: ', '\n', '\r\n')))
    .map((all) => all.join(''));
  fc.assert(
    fc.property(noise, line, fc.nat(), noise, (before, word, number, after) => {
      const is = phraseMatcher(new Map([['error: %s', `Fehler${word.replace(/[%~]/g, '')}: %s`]]));
      const { diagnostics } = readLog(
        `${before}\nx y.ly:${number}:3: Fehler${word.replace(/[%~]/g, '')}: found\n${after}`,
        is,
      );
      assert.ok(diagnostics.some((each) => each.file === 'x y.ly' && each.line === number && each.message === 'found'));
    }),
  );
});

test("the scheduler keeps the contract's order and the -j limit", async () => {
  const step = fc.record({
    type: fc.constantFrom('engraving', 'engraving', 'parallel', 'alone'),
    fails: fc.nat(7),
    weight: fc.nat(),
    needs: fc.nat(60),
  });
  await fc.assert(
    fc.asyncProperty(
      fc.array(step, { maxLength: 30, size: 'max' }),
      fc.integer({ min: 1, max: 4 }),
      fc.boolean(),
      fc.scheduler(),
      async (steps, concurrency, failFast, clock) => {
        const stages = new Stages();
        const jobs = [];
        for (const [index, each] of steps.entries()) {
          const stage = each.type === 'alone' ? stages.alone() : stages.beside(jobs[each.needs]?.stage ?? -1);
          jobs.push({ ...each, index, stage, kind: each.type === 'engraving' ? 'engraving' : 'command' });
        }
        const [running, ended, failed] = [new Set(), new Set(), []];
        async function run(job) {
          const earlier = jobs.slice(0, job.index);
          const awaited = earlier.filter(
            (other) => job.type === 'alone' || other.type === 'alone' || other.index === job.needs,
          );
          assert.ok(awaited.every((other) => ended.has(other)));
          assert.ok(
            running.size < concurrency && ![...running].some((other) => job.type === 'alone' || other.type === 'alone'),
          );
          assert.ok(!failed.some((other) => failFast || (job.kind === 'command' && other.index < job.index)));
          running.add(job);
          await clock.schedule(Promise.resolve());
          running.delete(job);
          return { job, status: job.fails === 3 ? 'failed' : 'ok' };
        }
        const finished = ({ job, status }) => ended.add(job) && status === 'failed' && failed.push(job);
        const how = { concurrency, failFast, weight: (job) => job.weight, run };
        const results = await clock.waitFor(
          schedule(jobs, how, { started() {}, finished }, new AbortController().signal),
        );
        assert.deepEqual(
          results.map(({ job }) => job),
          jobs,
        );
        // Nothing is skipped without a failure, and no engraving for another's.
        const blameless = (job) =>
          failed.length === 0 ||
          (!failFast && jobs.every(({ kind, stage }) => kind === 'engraving' || stage > job.stage));
        assert.ok(results.every(({ job, status }) => status !== 'skipped' || !blameless(job)));
      },
    ),
  );
});
