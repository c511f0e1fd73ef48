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

// Any other character is a symbol of its own, which the parser will refuse with the place in hand.
const TOKEN =
  /[^\S\n]*(?:([a-z_]\w*(?![\w\x80-\uffff]))|(\d+(?:\.\d+|,\d+(?=m?s|deg))?[\w°]*)|(\n)|(#[^\n]*)|("[^"\n]*"|'[^'\n]*')|(<-|[<>=!]=|\.\.|&&|\|\||\/\/|\S))/iy;
const KINDS = ['word', 'number', 'newline', 'comment', 'string', 'symbol'] as const;
const ANY_WORD = /[\p{L}_][\p{L}\p{M}\p{N}_]*|[^]/uy;
const WORD_START = /^[\p{L}_]/u;

/** Never fails, and always ends with an `end` token. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  for (let match; (match = TOKEN.exec(text));) {
    let group = 1;
    while (match[group] === undefined) group++;
    const found = match[group] ?? '';
    const kind = KINDS[group - 1] ?? 'symbol';
    const start = TOKEN.lastIndex - found.length;
    if (kind === 'symbol' && /[\w\x80-\uffff]/.test(found)) {
      const token = beyondAscii(text, start);
      tokens.push(token);
      TOKEN.lastIndex = start + token.text.length;
    } else tokens.push({ kind, text: found, key: kind === 'word' ? found.toLowerCase() : found, start });
  }
  tokens.push({ kind: 'end', text: '', key: '', start: text.trimEnd().length });
  return tokens;
}

/** Apart from the main pattern, since Unicode's classes take milliseconds to compile. */
function beyondAscii(text: string, start: number): Token {
  ANY_WORD.lastIndex = start;
  const found = ANY_WORD.exec(text)?.[0] ?? '';
  return { kind: WORD_START.test(found) ? 'word' : 'symbol', text: found, key: keyOf(found), start };
}
