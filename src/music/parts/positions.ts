// Names the parts that the score has not named, by where they stand.
import type { Doubt } from '../report.js';
import type { Part } from '../sound.js';
import type { Staff, Voice } from './staves.js';

type Named = Part & { staves: Staff[]; voices: Voice[] };

const FOUR_SINGERS = ['Soprano', 'Alto', 'Tenor', 'Bass'];

/** Changes the parts, and has a doubt about the names that it has guessed. */
export function nameByPosition(parts: readonly Named[], doubts: Doubt[]): void {
  const singers = parts.filter(({ role }) => role === 'singer');
  const players = parts.filter(({ role }) => role === 'player');
  // A choir's highest line is often in a variable named melody.
  if (singers[0]?.name === 'Melody' && singers[1]?.name === 'Alto') singers[0].name = 'Soprano';
  const unnamed = (singers.length > 0 ? singers : players).filter(({ name }) => !name);

  const isFourParts = singers.length === 4 && singers.every(({ name }, index) => !name || name === FOUR_SINGERS[index]);
  for (const [index, singer] of singers.entries()) {
    const usual = isFourParts ? FOUR_SINGERS[index] : partnerOf(singer, singers);
    singer.name ||= singers.length === 1 ? 'Melody' : (usual ?? `Voice ${index + 1}`);
  }
  for (const [index, player] of players.entries()) {
    player.name ||= players.length > 1 ? `Part ${index + 1}` : singers.length > 0 ? 'Accompaniment' : 'Melody';
  }

  const [first] = unnamed;
  if (!first || (singers.length || players.length) === 1) return;
  doubts.push({
    about: 'parts',
    message: `mkly has guessed ${unnamed.map(({ name }) => name).join(', ')} from the order on the page`,
    hint: 'Name each voice, as in \\new Voice = "alto", or give its staff an instrumentName.',
    place: (first.voices[0] ?? first.staves[0]?.voices[0])?.place ?? false,
  });
}

/** The usual name beside the one other singer of its staff. */
function partnerOf(singer: Named, singers: readonly Named[]): string | undefined {
  const pair = singers.filter(({ staves }) => staves[0] === singer.staves[0]);
  if (pair.length !== 2) return undefined;
  const position = pair.indexOf(singer);
  const other = FOUR_SINGERS.indexOf(pair[1 - position]?.name ?? '');
  return other >= 0 && other % 2 !== position ? FOUR_SINGERS[other - (other % 2) + position] : undefined;
}
