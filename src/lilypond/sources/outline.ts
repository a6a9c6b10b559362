import type { Scan, Token } from './tokens.js';

/** Whether a source puts anything on a page. Only `NO` is acted on: all other files are shown to LilyPond. */
export const [NO, PERHAPS, PROBABLY, YES] = [0, 1, 2, 3];

/** What the top level of a source shows, apart from what its includes do. */
export interface Outline {
  prints: number;
  includes: string[];
  /** Whether it holds nothing but definitions, settings and includes. */
  onlyDefines: boolean;
  /** Whether it has music or a score outside any definition. Text does not count. */
  hasMusic: boolean;
  /** Where its notes stand, if it is notes that belong between another file's braces. */
  bareNotes: number[];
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

/** How many pitches a command takes as arguments. Without its backslash it is a typo, and these are still no notes. */
const PITCH_ARGUMENTS = new Map([
  ['transpose', 2],
  ['fixed', 1],
  ['key', 1],
  ['transposition', 1],
]);

export function outlineOf({ code, tokens, unclosed, hasUnclosedText }: Scan): Outline {
  const outline: Outline = { prints: NO, includes: [], onlyDefines: true, hasMusic: false, bareNotes: [] };
  const statement = (prints: number): void => {
    outline.prints = Math.max(outline.prints, prints);
    outline.onlyDefines = false;
  };
  // After a value that ends in a command, only that command's definition tells whose the next pieces are.
  let mayBeArgument = false;
  for (let next = 0; next < tokens.length; next++) {
    const { kind, text, index } = tokens[next] as Token;
    if (kind === 'equals' || BLOCK.test(text)) {
      if (kind === 'equals' && !isNameAt(tokens, next - 1)) statement(PERHAPS);
      next = endOfValue(tokens, next + (text === '\\addQuote' ? 2 : 1));
      const last = tokens[next];
      mayBeArgument = last?.kind === 'command';
      if (last?.kind === 'scheme' && !INERT.test(last.text)) outline.prints ||= PERHAPS;
    } else if (text === '\\include') {
      const name = /^"(.*)"$/.exec(tokens[++next]?.text ?? '')?.[1];
      if (name) outline.includes.push(name);
      else statement(PERHAPS);
      mayBeArgument = false;
    } else if (SETTING.test(text)) mayBeArgument = false;
    else if (kind === 'scheme' && !INERT.test(text)) statement(PERHAPS);
    else if (/^(\\(score|book(part)?)|"|}|>>)$/.test(text)) {
      statement(YES);
      outline.hasMusic = true;
    } else if (mayBeArgument && (kind === 'group' || kind === 'command')) {
      outline.prints ||= PERHAPS;
      // What begins a line is more likely a statement of its own.
      if (code[index - 1] === '\n') statement(PERHAPS);
    } else if (kind === 'group' || kind === 'command') {
      statement(kind === 'group' || SCORE.test(text) ? YES : PROBABLY);
      if (kind === 'group' && !followsMarkup(tokens, next)) outline.hasMusic = true;
    } else if (kind === 'word' && !mayBeArgument && tokens[next + 1]?.kind !== 'equals') statement(PERHAPS);
  }
  if (unclosed !== undefined || hasUnclosedText) return { ...outline, prints: YES, onlyDefines: false };
  return { ...outline, bareNotes: outline.includes.length > 0 ? [] : bareNotesIn(tokens) };
}

/** Whether a token can be the name in a definition. The string after `\version` is none. */
function isNameAt(tokens: readonly Token[], index: number): boolean {
  const kind = tokens[index]?.kind;
  if (kind === 'string') return !/^\\(version|language|include)$/.test(tokens[index - 1]?.text ?? '');
  return kind === 'word' || kind === 'scheme';
}

function followsMarkup(tokens: readonly Token[], group: number): boolean {
  const start = tokens.slice(0, group).findLast(({ kind, text }) => kind === 'group' || SCORE.test(text));
  return start?.text.startsWith('\\markup') ?? false;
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

function bareNotesIn(tokens: readonly Token[]): number[] {
  if (tokens.some(({ text }) => /^(\\(score|book(part)?|new|relative|header)|"|}|>>)$/.test(text))) return [];
  const notes: number[] = [];
  for (let next = 0; next < tokens.length; next++) {
    const { kind, text, index } = tokens[next] as Token;
    if (kind === 'word' && NOTE.test(text) && tokens[next + 1]?.kind !== 'equals') notes.push(index);
    next += PITCH_ARGUMENTS.get(text.replace(/^\\/, '')) ?? 0;
  }
  const groups = tokens.filter(({ kind }) => kind === 'group').length;
  // A note or two beside a pair of braces are a typo in a score.
  return notes.length > 2 * groups ? notes : [];
}
