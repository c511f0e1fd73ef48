// YAML (and so JSON) checked against a schema, with every error at its own line and column.
import { type Document, isAlias, isMap, isNode, isScalar, isSeq, type Node, parseDocument, type YAMLError } from 'yaml';
import * as z from 'zod';
import { type Diagnostic, DiagnosticsError, errorAt, type Span } from '../diagnostic';
import { messageOf } from '../errors';
import { explainIssues } from './schema-issues';
import type { SourceText } from './source-text';

const MAX_ALIAS_USES = 100;
const MAX_SYNTAX_ERRORS = 20;

export type YamlPath = readonly PropertyKey[];

export interface YamlFile<T> {
  value: T;
  /** Where the value at `path` is written, or else the nearest thing around it. For checks beyond the schema. */
  spanOf: (path: YamlPath, part?: 'key' | 'value') => Span;
}

/** The `version` key of every format that we define. A file without one is version 1. */
export function formatVersion(newest: number): z.ZodOptional<z.ZodInt> {
  return z
    .int()
    .min(1)
    .max(newest, `this file is in a newer format than version ${newest}; upgrade cm2-tools to open it`)
    .optional()
    .describe('The version of this file format');
}

export function parseYaml<T>(source: SourceText, schema: z.ZodType<T>): YamlFile<T> {
  // The library's own check for repeated keys takes quadratic time.
  const document = parseDocument(source.text, { prettyErrors: false, merge: true, uniqueKeys: false, logLevel: 'error' });
  const faults = document.errors.length > 0 ? document.errors : repeatedKeys(document);
  if (faults.length > 0) {
    throw new DiagnosticsError(
      faults.slice(0, MAX_SYNTAX_ERRORS).map(({ code, message, pos: [from, to] }): Diagnostic => {
        const cause = code === 'MULTIPLE_DOCS' ? 'the file holds more than one document' : message;
        return { severity: 'error', code: 'yaml-syntax', message: cause, span: source.span(from, to - from) };
      }),
    );
  }
  const spanOf = (path: YamlPath, part: 'key' | 'value' = 'value'): Span => {
    const [from = 0, to = 0] = nodeAt(document, path, part)?.range ?? [];
    return source.span(from, to - from);
  };
  let data: unknown;
  let checked: z.ZodSafeParseResult<T>;
  try {
    data = document.toJS({ maxAliasCount: MAX_ALIAS_USES });
    checked = schema.safeParse(data, { reportInput: true, error: () => ({ message: '' }) });
  } catch (error) {
    const cause = error instanceof RangeError ? 'it is nested too deeply, or refers to itself' : messageOf(error);
    throw errorAt(spanOf([]), 'yaml-syntax', `cannot expand this file: ${cause}`);
  }
  if (!checked.success) throw new DiagnosticsError(explainIssues(checked.error.issues, schema, spanOf));
  return { value: checked.data, spanOf };
}

function repeatedKeys({ contents }: Document): Pick<YAMLError, 'code' | 'message' | 'pos'>[] {
  const repeats: ReturnType<typeof repeatedKeys> = [];
  const pending: unknown[] = [contents];
  for (const node of pending) {
    if (isSeq(node)) for (const item of node.items) pending.push(item);
    if (!isMap(node)) continue;
    const seen = new Set<string>();
    for (const { key, value } of node.items) {
      pending.push(value);
      if (!isScalar(key)) continue;
      const [name, [from = 0, to = 0] = []] = [String(key.value), key.range ?? undefined];
      if (seen.has(name)) repeats.push({ code: 'DUPLICATE_KEY', message: `the key "${name}" is given twice`, pos: [from, to] });
      seen.add(name);
    }
  }
  return repeats;
}

function nodeAt(document: Document, path: YamlPath, part: 'key' | 'value'): Node | null {
  let node = document.contents;
  for (const [depth, step] of path.entries()) {
    const parent = isAlias(node) ? node.resolve(document) : node;
    let child: unknown;
    if (isSeq(parent)) child = parent.items[Number(step)];
    if (isMap(parent)) {
      const pair = parent.items.find(({ key }) => isScalar(key) && String(key.value) === String(step));
      child = part === 'key' && depth === path.length - 1 ? pair?.key : (pair?.value ?? pair?.key);
    }
    if (!isNode(child)) break;
    node = child;
  }
  return node;
}
