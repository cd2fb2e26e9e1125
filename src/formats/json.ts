import { findNodeAtLocation, parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { InputError, type Path } from '../model/fault';

/** Reads JSON text with `parse`, and gives each fault its line and column. */
export function readJson<Result>(
  content: string,
  parse: (document: unknown) => Result,
  fileName?: string,
): Result {
  const text = content.replace(/^\uFEFF/, '');
  const document = parseText(text, fileName);
  try {
    return parse(document);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const tree = treeOf(text, []);
    const placeAt = placeFinder(text, fileName);
    const located = error.faults.map((fault) => ({ fault, offset: offsetOf(tree, fault.path) }));
    located.sort((a, b) => a.offset - b.offset);
    throw new InputError(located.map(({ fault, offset }) => ({ ...fault, place: placeAt(offset) })));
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

/** The finder must be given offsets in rising order. */
function placeFinder(text: string, fileName?: string): (offset: number) => string {
  const lineStarts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
  let line = 0;
  return (offset) => {
    while (lineStarts[line + 1] <= offset) line++;
    return `${fileName ? `${fileName}, ` : ''}line ${line + 1}, column ${offset - lineStarts[line] + 1}`;
  };
}
