// Works out in which keys, and for which instruments, a step is built.
import type { Edition } from '../../core/edition.js';
import { labelOf } from '../../core/plan/job.js';
import type { Step } from '../../core/plan/step.js';
import { asTransposed } from './as-transposed.js';
import type { Wishes } from './feature.js';
import { captionOf, playersIn, shiftsIn, type Transposition } from './values.js';

/** `wishes` are those of the command line, of each action around the step, and of its own rule. The last one wins. */
export function editionsOf({ resolved, takenBy }: Step, wishes: readonly Wishes[]): Edition[] {
  const where = labelOf({ dir: resolved.project.dir, target: resolved.target });
  if (!takenBy) return applyWishes({}, wishes, where).map(editionOf);

  // The first two wishes choose the book's editions. The score goes into each, with its own wishes on top.
  const ofTaker = applyWishes({}, wishes.slice(0, 2), where);
  return ofTaker.flatMap((outer) =>
    applyWishes(outer, wishes.slice(2), where).map((own) => ({ ...editionOf(own), partOf: editionOf(outer).label })),
  );
}

function applyWishes(start: Transposition, wishes: readonly Wishes[], where: string): Transposition[] {
  const [shiftList, playerList] = (['transpose', 'for'] as const).map(
    (name) => wishes.findLast((each) => each[name] !== undefined)?.[name],
  );
  const shifts = shiftList === undefined ? [start.shift] : shiftsIn(shiftList, `${where}: "transpose"`);
  const players = playerList === undefined ? [start.player] : playersIn(playerList, `${where}: "for"`);
  return shifts.flatMap((shift) => players.map((player) => ({ shift, player })));
}

function editionOf(transposition: Transposition): Edition {
  const { shift, player } = transposition;
  const label = [shift?.label, player && `for ${player.label}`].filter(Boolean).join(' ');
  const ending = (shift?.ending ?? '') + (player ? `-for-${player.label}` : '');
  return {
    label,
    ending,
    caption: player && captionOf(player),
    change: (job) => (ending ? asTransposed(job, transposition) : job),
  };
}
