import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { ErrorCodeEnum, listedCode } from '../../src/api/graphql/kit/error-codes';
import { LIST_FIELDS } from '../../src/model/fields/scenario';
import { nounOf } from '../../src/model/edits/editable';
import { root } from '../support/examples';

/** These answer no GraphQL field: they start the server, or serve the command line or another protocol. */
const NOT_IN_THE_API =
  /^(dashboard|cli|api\/(http|telemetry|graphql\/transport)|services\/refusal|store\/(generated|backup|embedded|migrate|pool|data-folder))/;
/** Their first argument is in capitals, but is no user error's code. */
const OTHER_CALLS = ['normalize', 'query', 'raw', 'includes', 'AccessError'];

/** A code is a word in capitals that is a call's first argument, a `CellProblem`'s second, or is named `code`. */
function codesIn(text) {
  const codes: string[] = [];
  const visit = (node: ts.Node) => {
    ts.forEachChild(node, visit);
    if (!ts.isStringLiteral(node)) return;
    let value: ts.Node = node;
    while (ts.isConditionalExpression(value.parent)) value = value.parent;
    const user: any = value.parent;
    const callee = user.arguments && user.expression.getText().split('.').at(-1);
    // Dispatch's `unknown('trip', …)` makes UNKNOWN_TRIP.
    if (callee === 'unknown' && user.arguments[0] === value) codes.push(`UNKNOWN_${node.text.toUpperCase()}`);
    const isCode = callee
      ? user.arguments[callee === 'CellProblem' ? 1 : 0] === value && !OTHER_CALLS.includes(callee)
      : user.name?.getText() === 'code';
    if (isCode && /^[A-Z][A-Z_]{3,}$/.test(node.text)) codes.push(node.text);
  };
  visit(ts.createSourceFile('source.ts', text, ts.ScriptTarget.Latest, true));
  return codes;
}

test('`ErrorCode` lists the codes that the source uses, and no others', () => {
  const used = readdirSync(join(root, 'src'), { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.ts') && !NOT_IN_THE_API.test(path.replaceAll('\\', '/')))
    .flatMap((path) => codesIn(readFileSync(join(root, 'src', path), 'utf8')));
  // A table's row that names an unknown owner gets the owner's noun.
  const ofRows = Object.keys(LIST_FIELDS).map((list: any) => `UNKNOWN_${nounOf(list).toUpperCase()}`);
  expect([...new Set([...used, ...ofRows, 'OTHER'])].sort()).toEqual(Object.keys(ErrorCodeEnum).sort());
});

test('a code that is not listed does not fail the answer', () => {
  expect(['NOT_FOUND', 'NEW_CODE', 'toString'].map(listedCode)).toEqual(['NOT_FOUND', 'OTHER', 'OTHER']);
});
