// XML as a tree of elements that know their place in the file.
import { type DiagnosticsError, errorAt } from '@cm2/core/diagnostic';
import { messageOf } from '@cm2/core/errors';
import type { SourceText } from '@cm2/core/files/source-text';
import { parseDecimal } from '@cm2/core/numbers';
import { XMLParser, XMLValidator } from 'fast-xml-parser';

const ATTRIBUTES = ':@';
const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));
const PLACE = XMLParser.getMetaDataSymbol() as unknown as symbol;

type Node = Record<string | symbol, unknown>;

export class Element {
  readonly tag: string;

  constructor(
    private readonly source: SourceText,
    private readonly node: Node,
  ) {
    this.tag = Object.keys(node).find((key) => key !== ATTRIBUTES) ?? '';
  }

  /** The elements at a path such as `steps/step`. */
  all(path: string): Element[] {
    const [tag = '', ...rest] = path.split('/');
    const children = (this.node[this.tag] as Node[]).filter((child) => Array.isArray(child[tag]));
    const found = children.map((child) => new Element(this.source, child));
    return rest.length === 0 ? found : found.flatMap((child) => child.all(rest.join('/')));
  }

  text(name: string, fallback?: string): string {
    const value = (this.node[ATTRIBUTES] as Record<string, unknown> | undefined)?.[name];
    if (typeof value === 'string') return value.replace(/&(#?\w{1,8});/g, unescape);
    if (fallback === undefined) throw this.error(`<${this.tag}> has no "${name}"`);
    return fallback;
  }

  /** An attribute of `count` numbers. */
  numbers(name: string, count: number, fallback?: string): number[] {
    const cells = this.text(name, fallback).split(/\s+/).filter(Boolean);
    if (cells.length !== count) throw this.error(`"${name}" has ${cells.length} values, and needs ${count}`);
    return cells.map((cell) => {
      const value = parseDecimal(cell);
      if (value === undefined) throw this.error(`"${cell.slice(0, 40)}" in "${name}" is not a number`);
      return value;
    });
  }

  integer(name: string, min: number, max: number, fallback?: number): number {
    const [value = NaN] = this.numbers(name, 1, fallback?.toString());
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    throw this.error(`"${name}" must be a whole number from ${min} to ${max}, not ${value}`);
  }

  error(message: string, ...notes: string[]): DiagnosticsError {
    const { startIndex = 0 } = (this.node[PLACE] ?? {}) as { startIndex?: number };
    return errorAt(this.source.span(startIndex, this.tag.length + 1), 'mtnx-content', message, ...notes);
  }
}

function unescape(whole: string, name: string): string {
  if (!name.startsWith('#')) return ENTITIES.get(name) ?? whole;
  const code = Number(name.replace(/^#x/i, '0x').replace('#', ''));
  return code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : whole;
}

/** Gives the root element. No entity is ever defined or expanded. */
export function parseXml(source: SourceText): Element {
  const { text } = source;
  const doctype = text.search(/<!(DOCTYPE|ENTITY)/i);
  if (doctype >= 0) {
    throw errorAt(
      source.span(doctype, 9),
      'xml-doctype',
      'an R+ Motion file has no DOCTYPE, and entities are not expanded',
    );
  }
  if (/<Root\b/.test(text) && !text.includes('</Root>')) {
    throw errorAt(
      source.span(text.trimEnd().length - 1),
      'xml-syntax',
      'the file is truncated: it ends before </Root>',
    );
  }
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- its successor is a further package, for the same check
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) {
    const { line, col, msg } = verdict.err;
    throw errorAt(source.spanAt(line || 1, col || 1, 1), 'xml-syntax', msg.slice(0, 200));
  }
  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: '',
    ignoreDeclaration: true,
    ignorePiTags: true,
    processEntities: false,
    trimValues: false,
    parseTagValue: false,
    captureMetaData: true,
  });
  let nodes: Node[];
  try {
    nodes = parser.parse(text) as Node[];
  } catch (error) {
    throw errorAt(source.spanAt(1), 'xml-syntax', `cannot read the XML: ${messageOf(error)}`);
  }
  const root = nodes.find((node) => Array.isArray(node.Root));
  if (!root) throw errorAt(source.spanAt(1), 'mtnx-content', 'this XML is not a motion file: it has no <Root>');
  return new Element(source, root);
}
