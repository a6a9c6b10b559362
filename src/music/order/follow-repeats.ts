import type { Ending, Repeat, Stretch } from './repeat.js';

/** The stretches between `from` and `to`, in the order in which a player reads them. */
export function followRepeats(given: readonly Repeat[], from: number, to: number): Stretch[] {
  const repeats = given.toSorted(outerFirst);
  const passes = new Map(repeats.map((repeat) => [repeat, 1]));
  const passOf = (repeat: Repeat): number => passes.get(repeat) ?? 1;
  const stops = repeats.flatMap((repeat) => [repeat.to, ...repeat.endings.map((ending) => ending.from)]);
  stops.sort((one, other) => one - other);

  function goBack(repeat: Repeat): void {
    passes.set(repeat, passOf(repeat) + 1);
    // A repeat that is not started anew stays at its last pass: it is played once, with its last ending.
    if (repeat.isJump && !repeat.keepsRepeats) return;
    for (const inner of repeats.slice(repeats.indexOf(repeat) + 1)) {
      if (inner.from >= repeat.from) passes.set(inner, 1);
    }
  }

  const skippedEndings = (repeat: Repeat): Ending[] =>
    repeat.endings.filter((ending) => !ending.passes.includes(passOf(repeat)));

  /** After a D.C., a first ending is played if its Fine is in it. */
  const holdsExit = ({ from: start, to: end }: Ending, repeat: Repeat): boolean =>
    repeats
      .filter((jump) => jump.isJump && jump !== repeat && passOf(jump) > 1)
      .some((jump) => skippedEndings(jump).some((exit) => start < exit.from && exit.from <= end && exit.to > end));

  function endingToSkip(moment: number): { repeat: Repeat; ending: Ending } | undefined {
    for (const repeat of repeats) {
      const ending = skippedEndings(repeat).find((each) => each.from === moment && !holdsExit(each, repeat));
      if (ending) return { repeat, ending };
    }
    return undefined;
  }

  const stretches: Stretch[] = [];
  let moment = from;
  /** The repeats whose signs the player has just met, if they end here. */
  let met: readonly Repeat[] = [];
  for (;;) {
    const ended = met.findLast((repeat) => repeat.to === moment && passOf(repeat) < repeat.count);
    const skipped = endingToSkip(moment);
    if (ended) {
      goBack(ended);
      [moment, met] = [ended.from, []];
    } else if (skipped) {
      // The signs inside the ending are skipped with it.
      [moment, met] = [skipped.ending.to, repeats.slice(0, repeats.indexOf(skipped.repeat) + 1)];
    } else if (moment < to) {
      const next = Math.min(to, stops.find((stop) => stop > moment) ?? to);
      addStretch(stretches, moment, next);
      [moment, met] = [next, repeats];
    } else {
      return stretches;
    }
  }
}

/** Where a D.C. stands at a repeat bar, the repeat comes first. So a jump counts as the outer one. */
function outerFirst(one: Repeat, other: Repeat): number {
  return other.to - one.to || Number(other.isJump) - Number(one.isJump) || one.from - other.from;
}

function addStretch(stretches: Stretch[], from: number, to: number): void {
  const last = stretches.at(-1);
  if (last?.[1] === from) last[1] = to;
  else stretches.push([from, to]);
}
