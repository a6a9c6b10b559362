// Reads the names of singers and instruments in labels, ids and variables.

/** Each name, with the words and abbreviations that mean it. */
const SINGERS: Record<string, RegExp> = {
  Soprano: /^(s|sop|sopr|sopran[oei]?s?|sops|treble|trebles|dessus)$/,
  Mezzo: /^(ms|mez|mezzo)$/,
  Alto: /^(a|alt|alt[oi]s?|contraltos?)$/,
  Tenor: /^(t|ten|t[eé]nor[eis]?)$/,
  Baritone: /^(bar|bari|barit|bar[iy]tone?s?)$/,
  Bass: /^(b|bas|bass[eo]?s?|bajo)$/,
  Cantus: /^(cantus|canto|superius)$/,
  Altus: /^altus$/,
  Quintus: /^quint(us|o)$/,
  Bassus: /^bassus$/,
  Descant: /^(descant|discant(us)?)$/,
  Melody: /^(mel|melod(y|ie|ia)|mélodie)$/,
  Women: /^(women|ladies|frauen|femmes)$/,
  Men: /^(men|männer|hommes)$/,
};

/** These are words for singers too, but say nothing of their range. */
const ANY_SINGER =
  /^(solo|soli|solist[ae]?|soloist|voice|voix|voce|vocals?|stimme|gesang|cho(ir|rus|r|eur)|chœur|coro|cantor|all|tutti)$/;

const INSTRUMENTS: Record<string, RegExp> = {
  Flute: /^fl$/,
  Oboe: /^ob$/,
  Clarinet: /^(cl|clar)$/,
  Bassoon: /^(bsn|fg|fag)$/,
  Horn: /^hn$/,
  Trumpet: /^(tpt|trp)$/,
  Trombone: /^(tbn|trb)$/,
  Timpani: /^timp$/,
  Violin: /^(vl|vln|vn)$/,
  Viola: /^(vla|va)$/,
  Cello: /^(vc|vlc)$/,
  'Double bass': /^(cb|db)$/,
  Piano: /^(pno|pf)$/,
  Organ: /^org$/,
  Guitar: /^gtr$/,
};

const NUMBERS: Record<string, number> = { i: 1, ii: 2, iii: 3, iv: 4, one: 1, two: 2, three: 3, four: 4 };
const JOINERS = ['and', 'et', 'und', 'e', 'y'];
const FILLERS =
  /^(music|notes?|part|staff|voice|line|the|my|mvt|global|top|bottom|up(per)?|low(er)?|down|right|left|[lr]h|main|\p{L})$/u;

/** "tenorTwo" gives "tenor" and "two". */
function wordsIn(text: string): string[] {
  const spaced = text.replace(/(\p{Ll})(?=\p{Lu})|(\p{Lu})(?=\p{Lu}\p{Ll})|(\p{L})(?=\d)/gu, '$& ');
  return spaced.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
}

const lookUp = (table: Record<string, RegExp>, word: string): string | undefined =>
  Object.keys(table).find((name) => table[name]?.test(word));

const numberIn = (word: string): number | undefined => (/^\d$/.test(word) ? Number(word) : NUMBERS[word]);

export const numberCountIn = (label: string): number => wordsIn(label).filter(numberIn).length;

/** The singers that a printed label names: "S. A." gives two, and so does "Tenor I II". "Alto sax" gives none. */
export function singersInLabel(label: string): string[] {
  const letters = /^[SATB]{2,4}$/.test(label.trim()) ? [...label.trim()].join(' ') : label;
  const words = wordsIn(letters.replace(/mezzo\W?soprano/i, 'mezzo')).filter((word) => !JOINERS.includes(word));
  const names: string[] = [];
  let singer: string | undefined;
  for (const word of words) {
    const number = numberIn(word);
    if (number && singer) {
      if (names.at(-1) === singer) names.pop();
      names.push(`${singer} ${number}`);
    } else if (lookUp(SINGERS, word)) {
      singer = lookUp(SINGERS, word) as string;
      names.push(singer);
    } else {
      return [];
    }
  }
  return names;
}

/** Whether a label such as "Soprano solo" or "Chorus" has only words for singers. */
export function isLabelOfSingers(label: string): boolean {
  const words = wordsIn(label).filter((word) => !numberIn(word) && !JOINERS.includes(word));
  const isKnown = (word: string): boolean => ANY_SINGER.test(word) || lookUp(SINGERS, word) !== undefined;
  return singersInLabel(label).length > 0 || (words.length > 0 && words.every(isKnown));
}

/** The one singer that an id or a variable such as `kyrieAltoNotes` names. Its numbers may count verses, so they go. */
export function singerInName(name: string): string | undefined {
  const words = wordsIn(name);
  const telling = words.length === 1 ? words : words.filter((word) => word.length > 1 && word !== 'bar');
  // In a variable, "treble" is mostly the name of a staff.
  const singers = new Set(telling.flatMap((word) => (word === 'treble' ? [] : (lookUp(SINGERS, word) ?? []))));
  return singers.size === 1 ? [...singers][0] : undefined;
}

/** A printed label with its abbreviations written out, as "Violin I" for "Vl. I". */
export function writtenOut(label: string, isSung: boolean): string {
  const expanded = label.replace(/(?<![\p{L}-])(\p{L}+)\.?/gu, (whole, word: string) => {
    const name = lookUp(isSung ? SINGERS : INSTRUMENTS, word.toLowerCase());
    return name && (whole.endsWith('.') || word.length <= 3) ? `${name} ` : whole;
  });
  return capitalized(expanded.replace(/\s+/g, ' ').trim());
}

/** What an id or a variable says of an instrument: `violinOneNotes` gives "Violin 1", and `upper` nothing. */
export function instrumentInName(name: string): string | undefined {
  const words = wordsIn(name.startsWith('uniqueContext') ? '' : name);
  const kept = words.filter((word) => numberIn(word) || !FILLERS.test(word));
  if (kept.every(numberIn)) return undefined;
  return writtenOut(kept.map((word) => numberIn(word) ?? word).join(' '), false);
}

const capitalized = (text: string): string => text.replace(/^\p{Ll}/u, (letter) => letter.toUpperCase());

/** "Tenor 1" gives `tenor-1`. */
export function inFileName(part: string): string {
  const spelt = part.toLowerCase().replaceAll('♭', 'b').replaceAll('♯', 'sharp');
  return (
    spelt
      .match(/[\p{L}\p{M}\d]+/gu)
      ?.join('-')
      .slice(0, 60) ?? 'part'
  );
}
