import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fromSource } from '../../../quick/from-source.js';

const { afterSaves, settle, showing, shownOf } = await fromSource('features/preview/choice');

const [air, reel, moved] = ['air.ly', 'reel.ly', 'tunes/air.ly'].map((label) => ({ label }));
const find = {
  first: () => air,
  at: (file) => (file === moved.label ? moved : undefined),
  readerOf: ([file]) => (file === reel.label ? reel : undefined),
};
const edit = { number: 1 };
const ON_AIR = showing({ score: air });

/** What is shown after these bursts of saves, and one plan. */
function shownAfter(...bursts) {
  let choice = ON_AIR;
  for (const saved of bursts) choice = afterSaves(choice, { edit, isRead: false, hasOtherFile: false, ...saved });
  return shownOf(settle(choice, find));
}

test('the preview shows the first score, once there is one', () => {
  const undecided = { name: 'undecided' };
  assert.equal(settle(undecided, { first: () => undefined }), undecided);
  assert.deepEqual(settle(undecided, find), ON_AIR);
});

test('the score on show is engraved again only if the save may have changed it', () => {
  assert.equal(shownAfter({}), ON_AIR.shown);
  assert.equal(shownAfter({ place: ['unused.ily', 1, 0] }), ON_AIR.shown);
  assert.deepEqual(shownAfter({ isRead: true, place: ['reel.ly', 1, 0] }), { score: air, edit });
  assert.deepEqual(shownAfter({ hasOtherFile: true }), { score: air, edit });
});

test('an edit to another score turns to it, unless the one on show is saved next', () => {
  const editOfReel = { place: ['reel.ly', 1, 0] };
  assert.equal(shownAfter(editOfReel).score, reel);
  assert.equal(shownAfter(editOfReel, {}).score, reel);
  assert.equal(shownAfter(editOfReel, { isRead: true }).score, air);
});

test('a score that is moved stays on show, whatever else is saved', () => {
  const shown = shownAfter({ isRead: true, movedTo: moved.label }, { place: ['reel.ly', 1, 0] });
  assert.deepEqual(shown, { score: moved, edit, formerLabel: 'air.ly' });
  assert.equal(shownAfter({ isRead: true, movedTo: '../elsewhere.ly' }).score, air);
});
