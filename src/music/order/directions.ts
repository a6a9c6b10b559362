// Reads what a text tells a player to do.

export type Direction =
  | { kind: 'segno' | 'fine' | 'to coda' }
  /** A coda sign stands both where the player leaves and where the coda starts. The word stands only at the start. */
  | { kind: 'coda'; isWord: boolean }
  | Jump
  /** It speaks of a jump, but with a condition or in a way that mkly does not know. */
  | { kind: 'advice' };

export interface Jump {
  kind: 'jump';
  to: 'start' | 'segno';
  until?: 'fine' | 'coda';
  keepsRepeats: boolean;
  /** As in "Menuetto da capo". What it names may be another score. */
  namesPiece: boolean;
}

const SEGNO = '\u{1d10b}';
const CODA = '\u{1d10c}';

const BACK = `(?:d ?c|da ?capo)|d ?s|d[ae]l ?(?:segno|${SEGNO})`;
const UNTIL = `(?:(?:sin|fino|sino) )?(?:al|alla) (?:(?:fine)|(?:coda|${CODA})(?: ${CODA})?)`;
const THEN_CODA = `(?:e )?poi (?:segue )?(?:la )?(?:coda|${CODA})`;
const REPEATS = '(?:(?:con|with|take)|senza|without|no) (?:rep|rip)\\w*';
const PIECE = '(?:m[ei]nu\\w+|men|scherzo|gavott[ea]|bourr[ée]e|passepied|marcia|polka)(?: (?:i|1))?';
const JUMP = new RegExp(`^(?:${PIECE} )?(?:${BACK})(?: (?:${SEGNO}|${UNTIL}|${THEN_CODA}|${REPEATS}))*$`, 'u');

const TO_CODA = new RegExp(
  `^(?:${CODA} )?(?:last time )?(?:to|al|alla|zur|à la) (?:coda|${CODA})(?: last time)?(?: ${CODA})?$`,
  'u',
);
const SPEAKS_OF_JUMP = /\b(d\. ?[cs]\b|d[cs] al\b|da ?capo|dal ?segno|(to|al) coda)/i;

export function directionOf(text: string): Direction | undefined {
  const spaced = text.toLowerCase().replaceAll(SEGNO, ` ${SEGNO} `).replaceAll(CODA, ` ${CODA} `);
  const words = spaced.replace(/[\s.,;:!()[\]]+/g, ' ').trim();
  if (JUMP.test(words)) return jumpOf(words);
  if (TO_CODA.test(words)) return { kind: 'to coda' };
  if (SPEAKS_OF_JUMP.test(text)) return { kind: 'advice' };
  if (/^(fine|fin)$/.test(words)) return { kind: 'fine' };
  // A segno often shares its markup with a rehearsal letter.
  if (words.includes(SEGNO)) return { kind: 'segno' };
  const isWord = words.split(' ').includes('coda');
  if (words.includes(CODA) || words === 'coda') return { kind: 'coda', isWord };
  return undefined;
}

function jumpOf(words: string): Jump {
  const has = (pattern: string): boolean => new RegExp(`(^| )(${pattern})`, 'u').test(words);
  const until = has('fine') ? 'fine' : has(`coda|${CODA}`) ? 'coda' : undefined;
  return {
    kind: 'jump',
    to: has('d ?c( |$)|da ?capo') ? 'start' : 'segno',
    until,
    keepsRepeats: has('con |with |take '),
    namesPiece: !words.startsWith('d'),
  };
}
