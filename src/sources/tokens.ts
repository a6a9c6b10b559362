/** A piece of a source at its top level. All between two brackets is one token, and so is an expression in Scheme. */
export interface Token {
  kind: 'command' | 'string' | 'scheme' | 'group' | 'equals' | 'word';
  text: string;
  isUnclosed: boolean;
  /** Where on its line it stands. */
  place: 'margin' | 'indented' | 'later';
}

const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
const COMMENT = String.raw`%\{.*?(?:%\}|$)|%[^\n\r]*`;
const SCHEME_START = String.raw`[#$]@?['\x60]?#?\(`;
const NAME = String.raw`[A-Za-z\x80-\uffff]+(?:[-_][A-Za-z\x80-\uffff]+)*`;

const AT_TOP = new RegExp(
  String.raw`${COMMENT}|${STRING}|${SCHEME_START}|[#$]#?\{|[#$](?:${STRING}|[^\s{}]*)|\\${NAME}|<<|[{=]|[^\s{=\\"%#$]+|\S`,
  'gs',
);
const IN_MUSIC = new RegExp(String.raw`${COMMENT}|${STRING}|${SCHEME_START}|[-^_\\][<>]|\\.|<<|>>|[{}]`, 'gs');
const IN_SCHEME = new RegExp(String.raw`;[^\n\r]*|#!.*?!#|#\|.*?\|#|${STRING}|#\\.|#\{|[()]`, 'gs');

export function topLevelTokens(text: string): Token[] {
  const tokens: Token[] = [];
  let end = 0;
  for (let match = search(AT_TOP, text, 0); match; match = search(AT_TOP, text, end)) {
    const [start] = match;
    end = match.index + start.length;
    if (start.startsWith('%')) continue;
    if (opensScheme(start)) end = endOfGroup(text, end, '(');
    else if (/^([#$]#?)?\{$|^<<$/.test(start)) end = endOfGroup(text, end, start === '<<' ? '<<' : '{');
    tokens.push({
      kind: kindOf(start),
      text: text.slice(match.index, end),
      isUnclosed: end === Infinity,
      place: placeOf(text, match.index),
    });
  }
  return tokens;
}

/** Every line stays where it was. */
export function withoutComments(text: string): string {
  return text.replace(
    /("(?:[^"\\\n]|\\.)*")|%\{.*?(?:%\}|$)|%[^\n\r]*/gs,
    (comment, string) => string ?? comment.replace(/[^\n]/g, ''),
  );
}

/** What is left is read whatever the score's Scheme decides. */
export function withoutScheme(text: string): string {
  let kept = '';
  let end = 0;
  for (let match = search(IN_MUSIC, text, 0), from = 0; match; match = search(IN_MUSIC, text, from)) {
    from = match.index + match[0].length;
    if (!opensScheme(match[0])) continue;
    kept += text.slice(end, match.index);
    end = from = endOfGroup(text, from, '(');
  }
  return kept + text.slice(end);
}

export const lineAt = (text: string, index: number): number => text.slice(0, index).split('\n').length;

function search(pattern: RegExp, text: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = Math.min(from, text.length);
  return pattern.exec(text);
}

function kindOf(start: string): Token['kind'] {
  if (start === '{' || start === '<<') return 'group';
  const kinds: Record<string, Token['kind']> = {
    '\\': 'command',
    '"': 'string',
    '#': 'scheme',
    $: 'scheme',
    '=': 'equals',
  };
  return kinds[start.charAt(0)] ?? 'word';
}

function placeOf(text: string, index: number): Token['place'] {
  let start = index;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  if (start > 0 && !/[\n\r]/.test(text.charAt(start - 1))) return 'later';
  return start === index ? 'margin' : 'indented';
}

const CLOSING = { '{': '}', '<<': '>>', '(': ')' };

/** Only brackets of the group's own kind count, since lyrics and markup may hold a lone `<<`. */
function endOfGroup(text: string, from: number, opening: keyof typeof CLOSING): number {
  let depth = 1;
  let end = from;
  while (depth > 0) {
    const match = search(opening === '(' ? IN_SCHEME : IN_MUSIC, text, end);
    if (!match) return Infinity;
    const [piece] = match;
    end = match.index + piece.length;
    if (piece === opening) depth++;
    else if (piece === CLOSING[opening]) depth--;
    else if (piece === '#{') end = endOfGroup(text, end, '{');
    else if (opening !== '(' && opensScheme(piece)) end = endOfGroup(text, end, '(');
  }
  return end;
}

const opensScheme = (piece: string): boolean => /^[#$].*\($/.test(piece);
