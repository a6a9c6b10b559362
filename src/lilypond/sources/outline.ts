import type { Scan, Token } from './tokens.js';

/** Whether a source puts anything on a page. Only `NO` is acted on: all other files are shown to LilyPond. */
export const [NO, PERHAPS, PROBABLY, YES] = [0, 1, 2, 3];

/** What the top level of a source shows, apart from what its includes do. */
export interface Outline {
  prints: number;
  includes: string[];
  /** Where its last statement begins, unless that is a definition or a setting. */
  lastAction?: number;
  /** Whether it is notes that belong between another file's braces. */
  isBareNotes: boolean;
}

const SETTING = /^\\(version|language|sourcefile(name|line)|pointAndClick(On|Off))$/;
const BLOCK = /^\\(header|paper|layout|midi|addQuote)$/;
const SCORE = /^\\(score|book(part)?|new|relative|markup(list)?)$/;
/** These go on to the next piece of music or the next block, and so does a value that they begin. */
const PREFIX = /^\\(relative|fixed|absolute|transpose|new|\w+mode|lyrics|chords|drums|figures|score|book(part)?)$/;
const UNIT = /^\\(mm|cm|in|pt)$/;
/** Scheme that calls none of the user's code. */
const INERT =
  /^#(?![({#])|^##[^{]|^#\((lambda|define-[\w-]+-(function|command)|use-modules|set-global-staff-size|set-default-paper-size|ly:set-option|define(\*|-public)?\s+(?=\(|\S+\s+[^(\s]))/;
const NOTE = /^<?([a-h](is|es|s|f)*|do|re|mi|fa|sol|la|si|[rRsq])(?![a-z])/;

export function outlineOf({ tokens, unclosed }: Scan): Outline {
  const outline: Outline = { prints: NO, includes: [], isBareNotes: false };
  const action = ({ index }: Token, prints: number): void => {
    outline.prints = Math.max(outline.prints, prints);
    outline.lastAction = index;
  };
  // After a value that ends in a command, only that command's definition tells whose the next pieces are.
  let mayBeArgument = false;
  for (let next = 0; next < tokens.length; next++) {
    const token = tokens[next] as Token;
    const { kind, text } = token;
    if (kind === 'equals' || BLOCK.test(text)) {
      next = endOfValue(tokens, next + (text === '\\addQuote' ? 2 : 1));
      const last = tokens[next];
      mayBeArgument = last?.kind === 'command';
      outline.lastAction = undefined;
      if (last?.kind === 'scheme' && !INERT.test(last.text)) outline.prints ||= PERHAPS;
    } else if (text === '\\include') {
      const name = /^"(.*)"$/.exec(tokens[++next]?.text ?? '')?.[1];
      if (name) outline.includes.push(name);
      action(token, name ? NO : PERHAPS);
      mayBeArgument = false;
    } else if (SETTING.test(text)) mayBeArgument = false;
    else if (kind === 'scheme' && !INERT.test(text)) action(token, PERHAPS);
    else if (/^(\\(score|book(part)?)|"|}|>>)$/.test(text)) action(token, YES);
    else if (kind === 'group' || kind === 'command') {
      if (mayBeArgument) outline.prints ||= PERHAPS;
      else action(token, kind === 'group' || SCORE.test(text) ? YES : PROBABLY);
    } else if (kind === 'word' && !mayBeArgument && tokens[next + 1]?.kind !== 'equals') outline.prints ||= PERHAPS;
  }
  if (unclosed !== undefined) return { ...outline, prints: YES };
  return { ...outline, isBareNotes: areBareNotes(tokens) };
}

/** The place of the last token that surely belongs to the value which begins at `start`. */
function endOfValue(tokens: readonly Token[], start: number): number {
  const textAt = (index: number): string => tokens[index]?.text ?? '';
  if (BLOCK.test(textAt(start)) || /^\\(with|markup(list)?)$/.test(textAt(start))) return start + 1;
  if (!PREFIX.test(textAt(start))) {
    if (textAt(start + 1) === '\\addlyrics') return endOfValue(tokens, start + 2);
    return UNIT.test(textAt(start + 1)) ? start + 1 : start;
  }
  let end = start + 1;
  while (/word|string|equals/.test(tokens[end]?.kind ?? '')) end++;
  return endOfValue(tokens, textAt(end) === '\\with' ? end + 2 : end);
}

function areBareNotes(tokens: readonly Token[]): boolean {
  if (tokens.some(({ text }) => /^(\\(score|book(part)?|new|relative|header)|"|}|>>)$/.test(text))) return false;
  const notes = tokens.filter(({ kind, text }) => kind === 'word' && NOTE.test(text)).length;
  const groups = tokens.filter(({ kind }) => kind === 'group').length;
  // A note or two beside a pair of braces have slipped out of it.
  return notes > 2 * groups;
}
