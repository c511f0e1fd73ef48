import { keyOf } from './tree';

export interface Token {
  kind: 'word' | 'number' | 'string' | 'symbol' | 'newline' | 'comment' | 'end';
  text: string;
  /** A word without its letter case; otherwise the text. */
  key: string;
  start: number;
  /** How the formatter writes it, if it is a keyword or a sign. Only the parser can tell, for no word is reserved. */
  spelling?: string;
}

const ASCII_WORD = /\w+(?![\w\x80-\uffff])/y;
/** Made when it is first needed, since Unicode's classes take milliseconds even to parse. */
let anyWord: RegExp | undefined;
const ANY_WORD = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_]*`;
const NUMBER = /\d+(?:\.\d+|,\d+(?=m?s|deg))?[\w°]*/iy;
const COMMENT = /#[^\n]*/y;
const STRING = /"[^"\n]*"|'[^'\n]*'/y;
const SPACE = /\s/y;
/** Any other character is a symbol of its own, which the parser will refuse with the place in hand. */
const SYMBOL = /<-|[<>=!]=|\.\.|&&|\|\||\/\/|[^]/uy;

/** Never fails, and always ends with an `end` token. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let start = 0;
  const add = (kind: Token['kind'], end: number, toKey?: (text: string) => string): void => {
    const found = text.slice(start, end);
    tokens.push({ kind, text: found, key: toKey ? toKey(found) : found, start, spelling: undefined });
    start = end;
  };
  const take = (kind: Token['kind'], pattern: RegExp, toKey?: (text: string) => string): boolean => {
    pattern.lastIndex = start;
    if (!pattern.test(text)) return false;
    add(kind, pattern.lastIndex, toKey);
    return true;
  };
  const takeAnyWord = (): boolean => take('word', (anyWord ??= new RegExp(ANY_WORD, 'uy')), keyOf);
  const takeOther = (character: string): boolean => {
    if (character === '#') return take('comment', COMMENT);
    if (character === '"' || character === "'") return take('string', STRING);
    if (character === '_' || (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z')) {
      return take('word', ASCII_WORD, lowerCase) || takeAnyWord();
    }
    if (character > '~' && takeAnyWord()) return true;
    SPACE.lastIndex = start;
    if ((character > ' ' && character <= '~') || !SPACE.test(text)) return false;
    start++;
    return true;
  };
  // The first character picks the pattern, which is several times as fast as one pattern for all.
  while (start < text.length) {
    const character = text.charAt(start);
    if (character === ' ') start++;
    else if (character === '\n') add('newline', start + 1);
    else if (character >= '0' && character <= '9') take('number', NUMBER);
    else if (!takeOther(character)) take('symbol', SYMBOL);
  }
  tokens.push({ kind: 'end', text: '', key: '', start: text.trimEnd().length, spelling: undefined });
  return tokens;
}

function lowerCase(text: string): string {
  return text.toLowerCase();
}
