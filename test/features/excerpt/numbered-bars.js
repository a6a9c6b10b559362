import { pdfText } from '../../helpers.js';

/** One bar to a line, from line 2, each with its name and number written above it. */
export const bars = (name, count) =>
  `{\n${Array.from({ length: count }, (_, index) => `c'4^"${name}${index + 1}" d' e' f' |`).join('\n')}\n}`;
export const shownIn = (p, file = 'song-excerpt') =>
  pdfText(p.path(`output/${file}.pdf`))
    .match(/\b(?:[abcz]|new)\d+\b/g)
    ?.sort()
    .join(' ');
