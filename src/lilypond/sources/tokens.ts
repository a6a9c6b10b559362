/** A top-level element of a source. A bracketed group is one token, and so is a Scheme expression. */
export interface Token {
  kind: 'command' | 'string' | 'scheme' | 'group' | 'equals' | 'word';
  text: string;
  index: number;
}

export interface Include {
  name: string;
  index: number;
  /** Whether it stands in Scheme, which may skip it. */
  isInScheme: boolean;
}

export interface Scan {
  /** The text with spaces in place of its comments, so that offsets and line numbers still match. */
  code: string;
  tokens: Token[];
  includes: Include[];
  /** The offset of the innermost bracket that is never closed. */
  unclosed?: number;
  /** Whether a string or a block comment is never closed. */
  hasUnclosedText: boolean;
  /** The braces that hold lyrics or markup, where any character is valid. */
  textRanges: { start: number; end: number }[];
}

/** `"a \" b"` */
const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
/** `%{ block %}`, which may lack its end, or `% line` */
const COMMENT = String.raw`%\{.*?(?:%\}|$)|%[^\n\r]*`;
/** `#(`, `$@(`, `#'(` or `##(`. \x60 is a backquote. */
const SCHEME_LIST_START = String.raw`[#$]@?['\x60]?#?\(`;
/** `#{` or `##{`, and `#}` */
const EMBEDDED_MUSIC_BRACKET = String.raw`[#$]#?\{|#\}`;
/** `#"text"`, `##\a`, `##t` or `$name` */
const SCHEME_ATOM = String.raw`[#$](?:${STRING}|#\\.|[^\s{}()"]*)`;
/** `; line`, `#! block !#` or `#| block |#` */
const SCHEME_COMMENT = String.raw`;[^\n\r]*|#!.*?!#|#\|.*?\|#`;
/** `\include "a.ily"`. It captures the name, but leaves the string for the next match. */
const INCLUDE = String.raw`\\include(?=\s*"([^"\n]+)")`;
/** `violin-one` or `flûte` */
const NAME = String.raw`[A-Za-z\x80-\uffff]+(?:[-_][A-Za-z\x80-\uffff]+)*`;
/** The start of `\markup`, `\markuplist`, `\lyricmode`, `\lyricsto` or `\addlyrics` */
const TEXT_MODE = String.raw`\\(?:markup|lyric|addlyrics)`;
/** `->` or `\<`. These are consumed so that the end of `<< c->>>` is read correctly. */
const ACCENT_OR_ESCAPE = String.raw`[-^_][<>]|\\[^A-Za-z]`;
/** `melody` or `c'4` */
const WORD = String.raw`[^\s{}=\\"%#$]+`;
const ANYWHERE = [COMMENT, STRING, SCHEME_LIST_START, EMBEDDED_MUSIC_BRACKET, SCHEME_ATOM, INCLUDE].join('|');

// The lexemes of each context. Inside brackets, notes and other plain words are skipped for speed.
const AT_TOP = new RegExp(String.raw`${ANYWHERE}|\\${NAME}|\\.|<<|>>|${WORD}|\S`, 'gs');
const IN_MUSIC = new RegExp(`${ANYWHERE}|${TEXT_MODE}|${ACCENT_OR_ESCAPE}|<<|>>|[{}"]`, 'gs');
const IN_SCHEME = new RegExp(String.raw`${SCHEME_COMMENT}|${STRING}|#\\.|#\{|[()"]`, 'gs');

const BEGINS_TEXT = new RegExp(`^${TEXT_MODE}`);
const BEGINS_SCHEME_COMMENT = /^(;|#[!|])/;
const OPENS_SCHEME_LIST = new RegExp(`^${SCHEME_LIST_START}$`);
const OPENS_EMBEDDED_MUSIC = /^[#$]#?\{$/;
/** Matches `{ 100`, but not `{ \bold` or `{ `. */
const ENDS_IN_WORD = /(^|[\s{}"])[^\s{}"\\]+$/;
/** How far to look back for the start of a word. */
const LONGEST_WORD = 80;

/** The kind of a token, by its first character. */
const KINDS: Record<string, Token['kind']> = { '\\': 'command', '"': 'string', '#': 'scheme', $: 'scheme' };

interface OpenBracket {
  closer: string;
  index: number;
  /** The command, such as `\markup`, that makes its content text. */
  textMode?: string;
}

/** Splits a source by its brackets, strings and comments. It does not parse music. */
export function scan(text: string): Scan {
  const found: Scan = { code: '', tokens: [], includes: [], hasUnclosedText: false, textRanges: [] };
  const brackets = new BracketStack();
  let position = 0;
  for (;;) {
    const enclosing = brackets.innermost();
    const pattern = lexemesIn(enclosing);
    pattern.lastIndex = position;
    const match = pattern.exec(text);
    if (!match) break;
    const { 0: lexeme, 1: includeName, index } = match;
    if (enclosing?.textMode && isPercentInWord(text, index, enclosing.textMode)) {
      position = index + 1;
      continue;
    }
    position = index + lexeme.length;

    if (isUnclosedText(lexeme)) found.hasUnclosedText = true;
    if (isComment(lexeme, enclosing)) {
      found.code += text.slice(found.code.length, index) + lexeme.replace(/[^\n\r]/g, ' ');
      continue;
    }
    if (enclosing?.textMode && lexeme === '}') found.textRanges.push({ start: enclosing.index, end: position });
    if (includeName) found.includes.push({ name: includeName, index, isInScheme: brackets.isInScheme() });
    if (!enclosing) found.tokens.push({ kind: kindOf(lexeme), text: lexeme, index });

    brackets.read(lexeme, index);
    // A group's token starts as its opening bracket, and gets its full text when the group closes.
    const isBackAtTop = enclosing && !brackets.innermost();
    const token = found.tokens.at(-1);
    if (isBackAtTop && token) token.text = text.slice(token.index, position);
  }
  found.code += text.slice(found.code.length);
  found.unclosed = brackets.innermost()?.index;
  return found;
}

/** The brackets that are open at the scanner's position. */
class BracketStack {
  readonly #open: OpenBracket[] = [];
  /** Set between a command such as `\markup` and its opening brace. */
  #pendingTextMode?: string;

  innermost(): OpenBracket | undefined {
    return this.#open.at(-1);
  }

  isInScheme(): boolean {
    return this.#open.some(({ closer }) => closer === ')' || closer === '#}');
  }

  read(lexeme: string, index: number): void {
    const enclosing = this.innermost();
    const closer = closerOf(lexeme, enclosing?.closer);
    if (closer) {
      const textMode = closer === '}' ? (this.#pendingTextMode ?? enclosing?.textMode) : undefined;
      this.#open.push({ closer, index, textMode });
    } else if (lexeme === enclosing?.closer) {
      this.#open.pop();
    }
    if (lexeme === '{' || lexeme === '}' || lexeme === '=') this.#pendingTextMode = undefined;
    else this.#pendingTextMode = BEGINS_TEXT.exec(lexeme)?.[0] ?? this.#pendingTextMode;
  }
}

function lexemesIn(enclosing?: OpenBracket): RegExp {
  if (!enclosing) return AT_TOP;
  return enclosing.closer === ')' ? IN_SCHEME : IN_MUSIC;
}

function isComment(lexeme: string, enclosing?: OpenBracket): boolean {
  return enclosing?.closer === ')' ? BEGINS_SCHEME_COMMENT.test(lexeme) : lexeme.startsWith('%');
}

/** A quote is a lexeme of its own only if no closing quote follows. */
function isUnclosedText(lexeme: string): boolean {
  return lexeme === '"' || (lexeme.startsWith('%{') && !lexeme.endsWith('%}'));
}

export const lineAt = (text: string, index: number): number => text.slice(0, index).split('\n').length;

/** In markup and lyrics, a percent sign inside a word starts no comment. In lyrics, a digit ends the word. */
function isPercentInWord(text: string, index: number, textMode: string): boolean {
  if (text[index] !== '%') return false;
  const before = text.slice(Math.max(0, index - LONGEST_WORD), index);
  return ENDS_IN_WORD.test(before) && (textMode === '\\markup' || /\D$/.test(before));
}

function kindOf(lexeme: string): Token['kind'] {
  if (lexeme === '{' || lexeme === '<<') return 'group';
  return lexeme === '=' ? 'equals' : (KINDS[lexeme.charAt(0)] ?? 'word');
}

/** The bracket that closes `lexeme`, if that opens one. `awaited` closes the enclosing bracket. */
function closerOf(lexeme: string, awaited?: string): string | undefined {
  if (lexeme === '{') return '}';
  // Lyrics and markup may hold a lone <<.
  if (lexeme === '<<') return awaited === '}' ? undefined : '>>';
  if (lexeme === '(') return awaited === ')' ? ')' : undefined;
  if (OPENS_SCHEME_LIST.test(lexeme)) return ')';
  return OPENS_EMBEDDED_MUSIC.test(lexeme) ? '#}' : undefined;
}
