import { fitAxis } from '../../src/formats/svg/axis';
import { chartSvg } from '../../src/formats/svg/chart';
import { writeCsv } from '../../src/formats/tables/write-csv';

const labels = (axis, data) => fitAxis({ label: '', ...axis }, data).ticks.map(({ label }) => label);

test('ticks are round and cover the data', () => {
  expect(labels({}, [0.12, 0.61])).toEqual(['0.1', '0.2', '0.3', '0.4', '0.5', '0.6', '0.7']);
  expect(labels({ scale: 'count' }, [0, 2])).toEqual(['0', '1', '2']);
  expect(labels({ scale: 'log' }, [0, 0.3, 20])).toEqual(['0.1', '1', '10', '100']);
  expect(labels({ scale: 'clock', include: [0] }, [1000])).toEqual([
    '0:00:00',
    '0:05:00',
    '0:10:00',
    '0:15:00',
    '0:20:00',
  ]);
});

test.each([[[]], [[{ x: 3, y: 3 }]], [[{ x: 1, y: Infinity }]]])(
  'draws %j with no broken number',
  (points) => {
    const svg = chartSvg({
      title: 'T',
      x: { label: 'x' },
      y: { label: 'y' },
      series: [{ name: 's', kind: 'step', points }],
    });
    expect(svg).not.toMatch(/NaN|Infinity/);
  },
);

test("users' text is no markup", () => {
  const name = '"><script>&';
  const svg = chartSvg({
    title: name,
    x: { label: name },
    y: { label: name },
    series: [{ name, kind: 'line', points: [] }],
  });
  expect(svg).not.toContain('<script');
  expect(svg).toContain('&#34;&#62;&#60;script&#62;&#38;');
});

test("in CSV, users' text is no formula and numbers stay numbers", () => {
  expect(
    writeCsv(
      ['a', 'b'],
      [
        ['=1+1', -2],
        ['x;@y', undefined],
        ['p,"q"', true],
      ],
    ),
  ).toBe('a,b\r\n\'=1+1,-2\r\n"x;@y",\r\n"p,""q""",yes\r\n');
  expect(writeCsv(['洞口'], [])).toBe('\uFEFF洞口\r\n');
});
