// The repeats that are written with \repeat volta or \repeat segno.
import type { Doubt, Sign, SignOf } from '../report.js';
import { type Ending, passesUpTo, type Repeat } from './repeat.js';

export function writtenRepeats(signs: readonly Sign[], doubts: Doubt[]): Repeat[] {
  const all = signs.filter((sign) => sign.kind === 'repeat').map((sign) => repeatOf(sign, signs, doubts));
  // Each staff may have the same repeat, and only some its endings.
  const richestFirst = all.sort((one, other) => other.endings.length - one.endings.length || other.count - one.count);
  const bySigns = new Map(richestFirst.reverse().map((each) => [[each.from, each.to, each.isJump].join(), each]));
  return [...bySigns.values()].filter(({ from, to }) => from < to);
}

function repeatOf(
  { number, at, to, count, isJump }: SignOf<'repeat'>,
  signs: readonly Sign[],
  doubts: Doubt[],
): Repeat {
  const own = signs.filter((sign) => 'repeat' in sign && sign.repeat === number);
  const voltas = own.filter((sign) => sign.kind === 'volta').filter((volta) => volta.at < volta.to);
  for (const { place } of voltas.filter(({ isInTurn, hasNotes }) => !isInTurn && hasNotes)) {
    const message = 'this \\volta sounds in every pass, since other music goes on beside it';
    doubts.push({ about: 'order', message, hint: 'Write it as an ending, with \\alternative.', place });
  }
  const endings = voltas.filter(({ isInTurn }) => isInTurn).map(({ at: from, to, passes }) => ({ from, to, passes }));

  // The ending of the last pass comes after the sign that sends the player back.
  const last = endings.at(-1);
  const isAfterSign = last?.to === to && last.passes.join() === String(count) && endings.at(-2)?.to === last.from;
  const end = isAfterSign ? last.from : to;
  if (isAfterSign) endings.pop();

  const fines = own.filter((sign) => sign.kind === 'fine' && sign.at < end);
  const exits = fines.map(({ at: from }): Ending => ({ from, to: end, passes: passesUpTo(count - 1) }));
  return { from: at, to: end, count, isJump, endings: [...exits, ...endings] };
}
