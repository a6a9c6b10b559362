import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fromSource } from '../../../quick/from-source.js';

const { INITIAL_STATE, nextState } = await fromSource('features/watch/watch-state');

const save = { name: 'change', isByCommand: false };
const commandWrite = { name: 'change', isByCommand: true };
const replan = { name: 'replan' };
const commandsEnded = { name: 'commandsEnded' };
const planEnded = { name: 'planEnded' };
const close = { name: 'close' };

const after = (state, ...events) => events.reduce(nextState, state);
const queued = INITIAL_STATE;
const planning = after(queued, commandsEnded);
const outdated = after(planning, save);
const watching = after(planning, planEnded);

test('a watch plans once at the start, and then waits', () => {
  assert.deepEqual([queued.name, planning.name, watching.name], ['queued', 'planning', 'watching']);
  assert.equal(queued.rerunCommands, true);
  assert.deepEqual(after(watching, commandsEnded, planEnded), watching);
});

for (const [what, event] of Object.entries({ 'a save': save, "a command's write": commandWrite, 'a replan': replan })) {
  test(`${what} queues one plan, however often it comes`, () => {
    assert.equal(after(watching, event).name, 'queued');
    assert.equal(after(watching, event, event, commandsEnded, planEnded).name, 'watching');
  });

  test(`${what} during planning is not lost`, () => {
    assert.equal(after(planning, event, event).name, 'outdated');
    assert.equal(after(planning, event, event, planEnded).name, 'queued');
  });
}

test("a command's own write does not run the commands again, until the next save", () => {
  assert.equal(after(watching, commandWrite, commandsEnded).rerunCommands, false);
  assert.equal(after(planning, commandWrite, planEnded).rerunCommands, false);
  assert.equal(after(watching, commandWrite, commandWrite, replan).rerunCommands, false);
  assert.equal(after(watching, commandWrite, save).rerunCommands, true);
});

test("a save that waits for a plan runs the commands, even if a command's write follows it", () => {
  assert.equal(after(watching, save, commandWrite).rerunCommands, true);
  assert.equal(after(planning, save, commandWrite).rerunCommands, true);
});

test('a watch can close in any state, and stays closed', () => {
  for (const state of [queued, planning, outdated, watching]) {
    for (const event of [save, replan, commandsEnded, planEnded, close]) {
      assert.deepEqual(after(state, close, event), { name: 'closed' });
    }
  }
});
