import { zipSync } from 'fflate';
import { LIMITS } from '../../src/formats/limits';
import { dxf, faultsOf, read } from './support';

const refusal = (text) => [expect.stringContaining(`past the limit of ${text}`)];

test('a file that is too large is refused', () => {
  expect(faultsOf({ 'a.csv': Buffer.alloc(LIMITS.fileBytes.most + 1) })).toEqual(refusal('100 MB.'));
});

test('a workbook that unpacks to too much is refused, whatever sizes it states', () => {
  const content = Buffer.from(zipSync({ 'xl/a.xml': Buffer.alloc(2 ** 20) }));
  const part = content.subarray(0, content.indexOf('PK\x01\x02', 0, 'latin1'));
  part.writeUInt32LE(10, 22);
  expect(faultsOf({ 'a.xlsx': Buffer.concat(Array(101).fill(part)) })).toEqual(
    refusal('100 MB when unpacked'),
  );
});

test('too many rows or columns are refused, but empty ones do not count', () => {
  expect(faultsOf({ 'a.csv': `from,to,length\n${'A,B,1\n'.repeat(LIMITS.rows.most)}` })).toEqual(
    refusal('200,000 rows'),
  );
  expect(faultsOf({ 'a.csv': `from,to,length${',x'.repeat(LIMITS.columns.most)}` })).toEqual(
    refusal('500 columns'),
  );
  expect(
    faultsOf({ 'a.csv': `from,to,length${','.repeat(600)}\nA,B,1\n${'\n'.repeat(LIMITS.rows.most)}` }),
  ).toEqual([]);
});

test('deep nesting is refused, but not brackets in text', () => {
  expect(faultsOf({ 'a.json': '['.repeat(100_000), 'a.xml': '<a>'.repeat(100_000) })).toEqual([
    ...refusal('64 levels'),
    ...refusal('64 levels'),
  ]);
  expect(faultsOf({ 'a.json': { name: `"${'['.repeat(100)}`, nodes: [], segments: [] } })).toEqual([]);
});

test('too many entities are refused', () => {
  expect(faultsOf({ 'a.dxf': `0\nSECTION\n${'0\nA\n'.repeat(LIMITS.entities.most)}` })).toEqual(
    refusal('1,000,000 entities'),
  );
});

test('a small spline file that would make too many points is refused', () => {
  const count = LIMITS.vertices.most / 10;
  const knots = Array.from({ length: count + 4 }, (_, at) => [40, at]);
  const spline = [0, 'SPLINE', 71, 3, knots, knots.slice(4).map(([, at]) => [10, at, 20, 0])];
  expect(faultsOf({ 'a.dxf': dxf.file(spline) })).toEqual(refusal('1,000,000 points'));
});

test('XML entities are never expanded', () => {
  const doctype = '<!DOCTYPE model [<!ENTITY a "text"><!ENTITY b "&a;&a;">]>';
  expect(faultsOf({ 'a.xml': `${doctype}<model name="&b;"/>` })).toEqual([
    expect.stringContaining('never expanded'),
  ]);
  expect(read({ 'a.xml': '<model name="A &amp; B"/>' }).scenario!.name).toBe('A & B');
});

test('a flood of faults is cut short', () => {
  const rows = Array.from({ length: 300 }, (_, at) => `${at},${at + 1},far`);
  expect(read({ 'a.csv': ['from,to,length', ...rows].join('\n') }).faults.slice(200)).toMatchObject([
    { message: '100 more faults are not listed.' },
  ]);
});
