/** A piece of a source at its top level. All between two brackets is one token, and so is an expression in Scheme. */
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
  /** The text with its comments blanked out, so that all else stays where it was. */
  code: string;
  tokens: Token[];
  includes: Include[];
  /** Where the last bracket stands that is never closed. */
  unclosed?: number;
  /** Whether a string or a block comment is never closed. */
  hasUnclosedText: boolean;
  /** Where braces hold lyrics or markup, in which any character may stand. */
  textRanges: { start: number; end: number }[];
}

const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
const COMMENT = String.raw`%\{.*?(?:%\}|$)|%[^\n\r]*`;
const SCHEME = String.raw`[#$]@?['\x60]?#?\(|[#$]#?\{|#\}|[#$](?:${STRING}|#\\.|[^\s{}()"]*)`;
const INCLUDE = String.raw`\\include(?=\s*"([^"\n]+)")`;
const NAME = String.raw`[A-Za-z\x80-\uffff]+(?:[-_][A-Za-z\x80-\uffff]+)*`;
const TEXT_MODE = String.raw`\\(?:markup|lyric|addlyrics)`;
const ANYWHERE = `${COMMENT}|${STRING}|${SCHEME}|${INCLUDE}`;

const AT_TOP = new RegExp(String.raw`${ANYWHERE}|\\${NAME}|\\.|<<|>>|[^\s{}=\\"%#$]+|\S`, 'gs');
const IN_MUSIC = new RegExp(String.raw`${ANYWHERE}|${TEXT_MODE}|[-^_][<>]|\\[^A-Za-z]|<<|>>|[{}"]`, 'gs');
const IN_SCHEME = new RegExp(String.raw`;[^\n\r]*|#!.*?!#|#\|.*?\|#|${STRING}|#\\.|#\{|[()"]`, 'gs');

const BEGINS_TEXT = new RegExp(`^${TEXT_MODE}`);

const KINDS: Record<string, Token['kind']> = { '\\': 'command', '"': 'string', '#': 'scheme', $: 'scheme' };

/** Reads a source as far as brackets, strings and comments go. What the pieces mean is for LilyPond to say. */
export function scan(text: string): Scan {
  const found: Scan = { code: '', tokens: [], includes: [], hasUnclosedText: false, textRanges: [] };
  const open: { closer: string; index: number; mode?: string }[] = [];
  let nextMode: string | undefined;
  let end = 0;
  for (;;) {
    const awaited = open.at(-1)?.closer;
    const pattern = awaited === undefined ? AT_TOP : awaited === ')' ? IN_SCHEME : IN_MUSIC;
    pattern.lastIndex = end;
    const match = pattern.exec(text);
    if (!match) break;
    const { 0: lexeme, 1: name, index } = match;
    end = index + lexeme.length;
    const { mode } = open.at(-1) ?? {};
    if (mode && lexeme.startsWith('%') && isInWord(text.slice(Math.max(0, index - 80), index), mode)) {
      end = index + 1;
      continue;
    }
    if (lexeme === '"' || (lexeme.startsWith('%{') && !lexeme.endsWith('%}'))) found.hasUnclosedText = true;
    if (mode && lexeme === '}') found.textRanges.push({ start: open.at(-1)?.index ?? index, end });
    if (awaited === ')' ? /^(;|#[!|])/.test(lexeme) : lexeme.startsWith('%')) {
      found.code += text.slice(found.code.length, index) + lexeme.replace(/[^\n\r]/g, ' ');
      continue;
    }
    if (name) found.includes.push({ name, index, isInScheme: open.some(({ closer }) => /[)#]/.test(closer)) });
    if (!awaited) found.tokens.push({ kind: kindOf(lexeme), text: lexeme, index });
    const closer = closerOf(lexeme, awaited);
    if (closer) open.push({ closer, index, mode: closer === '}' ? (nextMode ?? mode) : undefined });
    else if (lexeme === awaited) open.pop();
    if (/^[{}=]$/.test(lexeme)) nextMode = undefined;
    else nextMode = BEGINS_TEXT.exec(lexeme)?.[0] ?? nextMode;
    const token = found.tokens.at(-1);
    if (token && awaited && open.length === 0) token.text = text.slice(token.index, end);
  }
  found.code += text.slice(found.code.length);
  found.unclosed = open.at(-1)?.index;
  return found;
}

export const lineAt = (text: string, index: number): number => text.slice(0, index).split('\n').length;

/** In markup and lyrics, a word may hold a percent sign. In lyrics, a digit ends the word. */
function isInWord(before: string, mode: string): boolean {
  return /(^|[\s{}"])[^\s{}"\\]+$/.test(before) && (mode === '\\markup' || /\D$/.test(before));
}

function kindOf(lexeme: string): Token['kind'] {
  if (lexeme === '{' || lexeme === '<<') return 'group';
  return lexeme === '=' ? 'equals' : (KINDS[lexeme.charAt(0)] ?? 'word');
}

function closerOf(lexeme: string, awaited?: string): string | undefined {
  if (lexeme === '{') return '}';
  // Lyrics and markup may hold a lone <<.
  if (lexeme === '<<') return awaited === '}' ? undefined : '>>';
  if (/^([#$]@?['`]?#?)?\($/.test(lexeme) && (lexeme !== '(' || awaited === ')')) return ')';
  return /^[#$]#?\{$/.test(lexeme) ? '#}' : undefined;
}
