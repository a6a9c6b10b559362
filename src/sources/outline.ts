import { type Token, topLevelTokens } from './tokens.js';

/** What the top level of a source does, as far as its text shows. */
export interface Outline {
  /** Whether it puts music or markup on a page itself. */
  prints: boolean;
  /** The files that it includes there, where they can print too. `''` is a name that Scheme works out. */
  includes: string[];
  /** The variables and functions that it defines, each with whether using it prints. */
  defines: Map<string, boolean>;
  /** The commands and procedures that it calls there, and that only their definitions tell of. */
  calls: string[];
}

/** Commands that print nothing at the top level, with the number of arguments that each takes. */
const SILENT: Record<string, number> = {
  version: 1,
  language: 1,
  languageSaveAndChange: 1,
  languageRestore: 1,
  header: 1,
  paper: 1,
  layout: 1,
  midi: 1,
  sourcefilename: 1,
  sourcefileline: 1,
  bookOutputName: 1,
  bookOutputSuffix: 1,
  label: 1,
  tagGroup: 1,
  pointAndClickTypes: 1,
  pointAndClickOn: 0,
  pointAndClickOff: 0,
  pageBreak: 0,
  noPageBreak: 0,
  pageTurn: 0,
  noPageTurn: 0,
  allowPageTurn: 0,
};
/** The same, where the arguments may be any music or markup. */
const SILENT_WITH_MUSIC =
  /^(addQuote|parallelMusic|void|tocItem|defineBarLine|storePredefinedDiagram|addChordShape|addInstrumentDefinition|(register|set)Option|load(Package|Module)|editionMod\w*|addEdition|consistToContexts)$/;
const TAKES_A_GROUP =
  /^\\(relative|fixed|absolute|\w+mode|markup(list)?|lyrics|chords|drums|figures|score|book(part)?|header|paper|layout|midi|with|addlyrics|alternative)$/;
const PRINTS_FROM_SCHEME =
  /\((add-(score|text|music)|toplevel-\w+-handler|print-book-with-defaults\S*|ly:book-process\S*|collect-\S+-for-book)\s/;

export function outlineOf(text: string): Outline {
  const outline: Outline = { prints: false, includes: [], defines: new Map(), calls: [] };
  const tokens = topLevelTokens(text);
  // After a slip, nothing can be told. Taken for a score, the file is shown to LilyPond, which names the line.
  if (tokens.some(({ text }) => /^("|}|>>)$/.test(text)) || tokens.at(-1)?.isUnclosed) outline.prints = true;
  let next = 0;
  while (next < tokens.length) {
    const { kind, text: word } = tokens[next++] as Token;
    const name = word.replace(/^\\|"/g, '');
    if (tokens[next]?.kind === 'equals') {
      const end = endOfValue(tokens, next + 1);
      outline.defines.set(name, printsWhenUsed(tokens.slice(next + 1, end)));
      next = end;
    } else if (kind === 'group') outline.prints = true;
    else if (kind === 'scheme') readScheme(word, outline);
    else if (kind !== 'command') continue;
    else if (name === 'include') outline.includes.push(/^"(.*)"$/.exec(tokens[next++]?.text ?? '')?.[1] ?? '');
    else if (Object.hasOwn(SILENT, name)) next += SILENT[name] ?? 0;
    else {
      if (!SILENT_WITH_MUSIC.test(name)) outline.calls.push(word);
      next = endOfValue(tokens, next - 1);
    }
  }
  return outline;
}

function readScheme(code: string, outline: Outline): void {
  const [, defined] = /^.\(define\S*\s+\(?([^\s()]+)/.exec(code) ?? [];
  if (defined) outline.defines.set(defined, PRINTS_FROM_SCHEME.test(code));
  else if (PRINTS_FROM_SCHEME.test(code) || /^\$(\(make-|#?\{|[\w-]+$)/.test(code)) outline.prints = true;
  else if (/parser-(include|parse)-string/.test(code)) outline.includes.push('');
  else outline.calls.push(...(code.match(/(?<=\(|\((?:for-each|map|apply) )[^\s()]+/g) ?? []));
}

function printsWhenUsed(value: readonly Token[]): boolean {
  const text = value.map((token) => token.text).join(' ');
  return PRINTS_FROM_SCHEME.test(text) || !/^.\(define-void-function|^\\(header|paper|layout|midi)\b/.test(text);
}

const TAKES_ONE_BLOCK = /^\\(header|paper|layout|midi|score|book(part)?)$/;
const ALWAYS_CONTINUES = /^\\(addlyrics|alternative|with|mm|cm|in|pt)$/;
const ALWAYS_BEGINS = /^\\(score|book(part)?|include|header|paper|layout|version)$/;

/** Where a command's arguments end is for its definition to say. This goes by how people lay them out. */
function endOfValue(tokens: readonly Token[], start: number): number {
  let end = start + 1;
  while (end < tokens.length && continuesValue(tokens, start, end)) end++;
  return end;
}

function continuesValue(tokens: readonly Token[], start: number, index: number): boolean {
  const [first, last, token] = [tokens[start], tokens[index - 1], tokens[index]] as [Token, Token, Token];
  const awaitsGroup = TAKES_A_GROUP.test(last.text);
  if (ALWAYS_CONTINUES.test(token.text) || (awaitsGroup && token.kind === 'group')) return true;
  if (first.kind !== 'command' || TAKES_ONE_BLOCK.test(first.text)) return false;
  if (ALWAYS_BEGINS.test(token.text) && !last.text.startsWith('\\markup')) return false;

  const followsMusic = last.kind === 'group' && tokens[index - 2]?.text !== '\\with';
  const isAssignment = tokens[index + 1]?.kind === 'equals' && (followsMusic || token.place !== 'later');
  if (isAssignment) return false;
  if (token.place !== 'margin') return true;
  const followsLoneVariable = index === start + 1 && !awaitsGroup;
  const followsLastArgument = last.kind === 'string' || (last.kind === 'scheme' && token.kind !== 'group');
  return !(followsMusic || followsLoneVariable || followsLastArgument);
}
