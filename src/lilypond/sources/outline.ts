import type { Scan, Token } from './tokens.js';

// How sure it is that a source puts something on a page. The levels are ordered, so that they can be compared.
/** Such a file is run only to make sure. */
export const NO = 0;
/** Such a file is run, but is not counted on to be a score. */
export const PERHAPS = 1;
/** From this level on, a file counts as a score, and no hint suggests including it. */
export const PROBABLY = 2;
export const YES = 3;

/** What the top level of a source shows, apart from what its includes do. */
export interface Outline {
  /** From `NO` to `YES`. */
  prints: number;
  includes: string[];
  /** Whether it holds nothing but definitions, settings and includes. */
  onlyDefines: boolean;
  /** Whether it has music or a score outside any definition. Text does not count. */
  hasMusic: boolean;
  /** The offsets of its notes, if they have no braces and belong between those of another file. */
  bareNotes: number[];
}

/** Commands that print nothing and take no music. */
const SETTING = /^\\(version|language|sourcefile(name|line)|pointAndClick(On|Off))$/;
/** Commands whose block prints nothing by itself. */
const BLOCK = /^\\(header|paper|layout|midi|addQuote)$/;
/** Commands that are sure to print at the top level. */
const SCORE = /^\\(score|book(part)?|new|relative|markup(list)?)$/;
/** Commands whose value extends to the next music expression, as in `\relative c' { … }`. */
const PREFIX = /^\\(relative|fixed|absolute|transpose|new|\w+mode|lyrics|chords|drums|figures)$/;
/** Commands whose value is the block or the word after them. */
const TAKES_ONE = /^\\(header|paper|layout|midi|with|markup(list)?|score|book(part)?)$/;
/** LilyPond's own files that make a score of the variables above them. */
const TEMPLATE = /^(satb|ssaattbb)\.ly$/;
const UNIT = /^\\(mm|cm|in|pt)$/;
/** A score, or a stray quote or closing bracket, which may be what a typo left of one. */
const SCORE_OR_STRAY = /^(\\(score|book(part)?)|"|}|>>)$/;
/** A file with one of these at its top level is more than bare notes. */
const NOT_IN_BARE_NOTES = /^(\\(score|book(part)?|new|relative|header)|"|}|>>)$/;
/** A file that starts with one of these, or with a definition, is a score whose brace closes too early. */
const STARTS_SCORE = /^(\{|<<|\\(fixed|absolute|transpose|paper|layout)$)/;
/** `#5`, `#'(1 . 2)` or `##t` */
const SCHEME_CONSTANT = /^#(?![({#])|^##[^{]/;
/** `#(lambda …)` or `#(define-music-function …)` */
const SCHEME_FUNCTION = /^#\((lambda|define-[\w-]+-(function|command))/;
/** `#(set-global-staff-size 18)` */
const SCHEME_SETTING = /^#\((use-modules|set-global-staff-size|set-default-paper-size|ly:set-option)/;
/** `#(define (f x) …)` or `#(define size 5)`, but not `#(define size (f 5))` */
const SCHEME_PLAIN_DEFINITION = /^#\(define(\*|-public)?\s+(?=\(|\S+\s+[^(\s])/;
/** Scheme that calls none of the user's code, and so cannot print. */
const INERT_SCHEME = [SCHEME_CONSTANT, SCHEME_FUNCTION, SCHEME_SETTING, SCHEME_PLAIN_DEFINITION];
/** The start of a note, chord or rest: `fis'4`, `<c`, `sol8` or `R1` */
const NOTE = /^<?([a-h](is|es|s|f)*|do|re|mi|fa|sol|la|si|[rRsq])(?![a-z])/;

/** How many pitches a command takes. Those are not counted as notes, even if the command has lost its backslash. */
const PITCH_ARGUMENTS = new Map([
  ['transpose', 2],
  ['fixed', 1],
  ['key', 1],
  ['transposition', 1],
]);

export function outlineOf({ code, tokens, unclosed, hasUnclosedText }: Scan): Outline {
  const outline = new TopLevelReader(code, tokens).read();
  // The mistake may hide a score, so the file must be run for LilyPond to report it.
  if (unclosed !== undefined || hasUnclosedText) return { ...outline, prints: YES, onlyDefines: false };
  return { ...outline, bareNotes: outline.includes.length > 0 ? [] : bareNotesIn(tokens) };
}

/** Goes through the top-level tokens once, and collects their outline. */
class TopLevelReader {
  readonly #outline: Outline = { prints: NO, includes: [], onlyDefines: true, hasMusic: false, bareNotes: [] };
  #position = 0;
  /** After `x = \foo`, what follows may be an argument of `\foo` or a new statement. Only LilyPond can tell. */
  #mayBeArgument = false;

  constructor(
    private readonly code: string,
    private readonly tokens: readonly Token[],
  ) {}

  read(): Outline {
    for (; this.#position < this.tokens.length; this.#position++) {
      const token = this.tokens[this.#position] as Token;
      const { kind, text } = token;
      if (kind === 'equals' || BLOCK.test(text)) this.#readDefinition(token);
      else if (text === '\\include') this.#readInclude();
      else if (SETTING.test(text)) this.#mayBeArgument = false;
      else if (mayRunUserCode(token)) this.#addStatement(PERHAPS);
      else if (SCORE_OR_STRAY.test(text)) this.#addScore();
      else if (kind === 'group' || kind === 'command') this.#readGroupOrCommand(token);
      else if (kind === 'word') this.#readWord();
    }
    return this.#outline;
  }

  /** Skips the value after an equals sign, or the block after a command such as `\header`. */
  #readDefinition({ kind, text }: Token): void {
    const lacksName = kind === 'equals' && !isNameAt(this.tokens, this.#position - 1);
    if (lacksName) this.#addStatement(PERHAPS);
    // \addQuote takes a name before its music.
    if (text === '\\addQuote') this.#position = endOfArgument(this.tokens, this.#position + 2);
    else if (kind === 'equals') this.#position = endOfValue(this.tokens, this.#position + 1);
    else this.#position = endOfArgument(this.tokens, this.#position + 1);
    const last = this.tokens[this.#position];
    this.#mayBeArgument = last?.kind === 'command';
    if (last && mayRunUserCode(last)) this.#raisePrintsTo(PERHAPS);
  }

  #readInclude(): void {
    this.#position++;
    const name = /^"(.*)"$/.exec(this.tokens[this.#position]?.text ?? '')?.[1];
    if (name) this.#outline.includes.push(name);
    else this.#addStatement(PERHAPS);
    if (TEMPLATE.test(name ?? '')) this.#addStatement(PROBABLY);
    this.#mayBeArgument = false;
  }

  #readGroupOrCommand({ kind, text, index }: Token): void {
    if (this.#mayBeArgument) {
      // What begins a line is more likely a statement of its own.
      const beginsLine = this.code[index - 1] === '\n';
      if (beginsLine) this.#addStatement(PERHAPS);
      else this.#raisePrintsTo(PERHAPS);
    } else if (kind === 'group') {
      this.#addStatement(YES);
      if (!followsMarkup(this.tokens, this.#position)) this.#outline.hasMusic = true;
    } else {
      this.#addStatement(SCORE.test(text) ? YES : PROBABLY);
    }
  }

  #readWord(): void {
    const isVariableName = this.tokens[this.#position + 1]?.kind === 'equals';
    if (!isVariableName && !this.#mayBeArgument) this.#addStatement(PERHAPS);
  }

  #addScore(): void {
    this.#addStatement(YES);
    this.#outline.hasMusic = true;
  }

  /** Records something that is no definition, setting or include. */
  #addStatement(prints: number): void {
    this.#raisePrintsTo(prints);
    this.#outline.onlyDefines = false;
  }

  #raisePrintsTo(prints: number): void {
    this.#outline.prints = Math.max(this.#outline.prints, prints);
  }
}

function mayRunUserCode({ kind, text }: Token): boolean {
  return kind === 'scheme' && !INERT_SCHEME.some((pattern) => pattern.test(text));
}

/**
 * Whether a token can be the name in a definition. A string can, unless it is the argument of `\version` or the like.
 */
function isNameAt(tokens: readonly Token[], index: number): boolean {
  const kind = tokens[index]?.kind;
  if (kind === 'string') return !/^\\(version|language|include)$/.test(tokens[index - 1]?.text ?? '');
  return kind === 'word' || kind === 'scheme';
}

function followsMarkup(tokens: readonly Token[], group: number): boolean {
  const start = tokens.slice(0, group).findLast(({ kind, text }) => kind === 'group' || SCORE.test(text));
  return start?.text.startsWith('\\markup') ?? false;
}

/** The index of the last token that surely belongs to the value which begins at `start`. */
function endOfValue(tokens: readonly Token[], start: number): number {
  const textAt = (index: number): string => tokens[index]?.text ?? '';
  const command = textAt(start);
  if (TAKES_ONE.test(command)) return start + 1;
  if (!PREFIX.test(command)) {
    if (textAt(start + 1) === '\\addlyrics') return endOfArgument(tokens, start + 2);
    return UNIT.test(textAt(start + 1)) ? start + 1 : start;
  }
  let next = start + 1;
  for (let left = WORDS_BEFORE_MUSIC[command] ?? 0; left > 0 && tokens[next]?.kind === 'word'; left--) next++;
  if (command === '\\new' && textAt(next) === '=') next += 2;
  if (textAt(next) === '\\with') next += 2;
  return endOfArgument(tokens, next);
}

/** Pitches, or the type of a context. A further word is the music itself, as in `\new Voice R1`. */
const WORDS_BEFORE_MUSIC: Record<string, number> = { '\\relative': 1, '\\fixed': 1, '\\transpose': 2, '\\new': 1 };

/** Like `endOfValue`, for what a command takes. That is never a score, which is therefore left to be read. */
function endOfArgument(tokens: readonly Token[], start: number): number {
  return SCORE_OR_STRAY.test(tokens[start]?.text ?? '') ? start - 1 : endOfValue(tokens, start);
}

function startsAsScore(tokens: readonly Token[]): boolean {
  const [first, second] = tokens.filter(({ kind }) => kind !== 'scheme');
  return STARTS_SCORE.test(first?.text ?? '') || second?.kind === 'equals';
}

function bareNotesIn(tokens: readonly Token[]): number[] {
  if (startsAsScore(tokens) || tokens.some(({ text }) => NOT_IN_BARE_NOTES.test(text))) return [];
  const notes: number[] = [];
  for (let next = 0; next < tokens.length; next++) {
    const { kind, text, index } = tokens[next] as Token;
    if (kind === 'word' && NOTE.test(text) && tokens[next + 1]?.kind !== 'equals') notes.push(index);
    next += PITCH_ARGUMENTS.get(text.replace(/^\\/, '')) ?? 0;
  }
  const groups = tokens.filter(({ kind }) => kind === 'group').length;
  // Up to two notes for each pair of braces are more likely a misplaced brace in a score.
  return notes.length > 2 * groups ? notes : [];
}
