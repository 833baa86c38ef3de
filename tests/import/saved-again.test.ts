import { readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { readDesignFile } from '../../electron/files/formats/design-file';
import { readMotorFile } from '../../electron/files/formats/motor-file';
import { projectPath } from '../support/paths';
import { inspect, saved } from './files';

const read = (path: string) => readFileSync(projectPath(path), 'utf8');
const european = (text: string) => text.replaceAll(',', ';').replaceAll('.', ',');
type Variant = (text: string) => string | Uint8Array;

const anyText: Record<string, Variant> = {
  'a byte-order mark': (text) => `\uFEFF${text}`,
  'UTF-16': (text) => iconv.encode(text, 'utf-16le', { addBOM: true }),
  'UTF-16, big end first and unmarked': (text) => iconv.encode(text, 'utf-16be'),
  'Windows-1252': (text) => iconv.encode(text.replace('(deg)', '(°)'), 'windows-1252'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'blank lines': (text) => `\n\n${text.replaceAll('\n', '\n\n')}`,
  'an end mark': (text) => `${text}\x1a`,
};
const tablesOnly: Record<string, Variant> = {
  tabs: (text) => text.replaceAll(',', '\t'),
  blanks: (text) => text.replaceAll(',', '   '),
  'semicolons and decimal commas': european,
  'a hint for Excel': (text) => `sep=;\n${european(text)}`,
  quotes: (text) => text.replace(/[^,\n]+/g, (cell) => `"${cell.replace('.', ',')}"`),
  'upper case': (text) => text.toUpperCase(),
  'lower case': (text) => text.toLowerCase(),
  'a title': (text) => `Bench 2, 14.03.2020\n,,,\n${text}`,
  'rows of separators': (text) => text.replace(/\n(?=1)/g, '\n,,,\n'),
  'typeset minus signs and hard blanks': (text) => text.replaceAll('-', '−').replaceAll(',', '\u00a0,\u200b'),
  'padding with zeros': (text) => text + '\0'.repeat(4000),
};

async function essence(contents: string | Uint8Array) {
  const { rows, sampleInterval, columns } = await inspect(contents);
  return { rows, sampleInterval, columns: columns.map(({ role, unit, min, max }) => ({ role, unit, min, max })) };
}

const captures = ['drill-spin', 'cogging-sweep'].map((name) => read(`examples/captures/${name}.csv`));

test.each(Object.entries({ ...anyText, ...tablesOnly }))('a table with %s reads the same', async (_, change) => {
  for (const text of captures) expect(await essence(change(text))).toEqual(await essence(text));
});

test('a workbook reads the same, from its longest sheet', async () => {
  const cells = captures[0]
    .trim()
    .split('\n')
    .map((line, row) => line.split(',').map((cell) => (row ? Number(cell) : cell)));
  const sheets = [
    { sheet: 'Notes', data: [['Bench', 2]] },
    { sheet: 'Data', data: [['A title'], [], ...cells] },
  ];
  expect(await essence(await writeWorkbook(sheets).toBuffer())).toEqual(await essence(captures[0]));
});

test('commas as both separators and decimal marks are named as the cause', async () => {
  await expect(inspect(captures[0].replaceAll('.', ','))).rejects.toThrow('both separators and decimal marks');
});

test.each(Object.entries(anyText))('a motor and a design with %s read the same', async (_, change) => {
  for (const [name, readFile] of [
    ['motor', readMotorFile],
    ['design', readDesignFile],
  ] as const) {
    const path = `tests/fixtures/formats/${name}-1.json`;
    expect(await readFile(saved(change(read(path))))).toEqual(await readFile(projectPath(path)));
  }
});
