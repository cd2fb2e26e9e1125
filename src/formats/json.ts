import { findNodeAtLocation, parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { InputError, type Path } from '../model/fault';
import { lastAtOrBelow } from './bisect';
import { checkLimit } from './limits';

/** A JSON document that can say where each of its values stands. */
export class JsonFile {
  readonly document: unknown;
  private readonly text: string;
  private index?: { tree?: Node; placeAt: (offset: number) => string };

  constructor(
    content: string,
    private readonly fileName?: string,
  ) {
    this.text = content.replace(/^\uFEFF/, '');
    checkNesting(this.text, fileName);
    this.document = parseText(this.text, fileName);
  }

  /** Gives each fault that `parse` finds its line and column. */
  read<Result>(parse: (document: unknown) => Result): Result {
    try {
      return parse(this.document);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const located = error.faults.map((fault) => ({ fault, ...this.locate(fault.path) }));
      located.sort((a, b) => a.offset - b.offset);
      throw new InputError(located.map(({ fault, place }) => ({ ...fault, place })));
    }
  }

  locate(path: Path): { offset: number; place: string } {
    this.index ??= { tree: treeOf(this.text, []), placeAt: placeFinder(this.text, this.fileName) };
    const offset = offsetOf(this.index.tree, path);
    return { offset, place: this.index.placeAt(offset) };
  }
}

/** Reads JSON text with `parse`, and gives each fault its line and column. */
export function readJson<Result>(
  content: string,
  parse: (document: unknown) => Result,
  fileName?: string,
): Result {
  return new JsonFile(content, fileName).read(parse);
}

function checkNesting(text: string, fileName?: string): void {
  let depth = 0;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const sign = text[at];
    if (sign === '"') inString = !inString;
    else if (inString) at += Number(sign === '\\');
    else if (sign === '[' || sign === '{') checkLimit('nesting', ++depth, fileName);
    else if (sign === ']' || sign === '}') depth--;
  }
}

function parseText(text: string, fileName?: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const errors: ParseError[] = [];
    treeOf(text, errors);
    const [first] = errors;
    const cause =
      first &&
      printParseErrorCode(first.error)
        .replace(/\B[A-Z]/g, ' $&')
        .toLowerCase();
    const message =
      text.trim() === '' ? 'The file is empty.' : `This is not valid JSON${cause ? `: ${cause}` : ''}.`;
    const place = placeFinder(text, fileName)(first?.offset ?? 0);
    throw new InputError([{ code: 'INVALID_JSON', message, path: [], place }]);
  }
}

function treeOf(text: string, errors: ParseError[]): Node | undefined {
  try {
    return parseTree(text, errors, { disallowComments: true });
  } catch {
    // Nesting too deep for the stack. The faults are still told, at the file's start.
    return undefined;
  }
}

/** A field that is missing is placed at what should hold it. */
function offsetOf(tree: Node | undefined, path: Path): number {
  if (!tree || path.length === 0) return tree?.offset ?? 0;
  const node = findNodeAtLocation(tree, path);
  if (!node) return offsetOf(tree, path.slice(0, -1));
  return node.parent?.type === 'property' ? node.parent.offset : node.offset;
}

function placeFinder(text: string, fileName?: string): (offset: number) => string {
  const lineStarts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
  return (offset) => {
    const line = lastAtOrBelow(lineStarts, offset);
    return `${fileName ? `${fileName}, ` : ''}line ${line + 1}, column ${offset - lineStarts[line] + 1}`;
  };
}
