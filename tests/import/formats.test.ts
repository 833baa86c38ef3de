import { readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { readDesignFile, writeDesignFile } from '../../electron/files/formats/design-file';
import { readMotorFile, writeMotorFile } from '../../electron/files/formats/motor-file';
import { projectPath } from '../support/paths';
import { saved } from './files';

const [motorPath, designPath] = ['motor', 'design'].map((name) => projectPath(`tests/fixtures/formats/${name}-1.json`));
const motorText = readFileSync(motorPath, 'utf8');

test('the first motor and design formats are read, and written back unchanged', async () => {
  const copy = saved('');
  await writeMotorFile(copy, await readMotorFile(motorPath));
  expect(JSON.parse(readFileSync(copy, 'utf8'))).toEqual(JSON.parse(motorText));
  await writeDesignFile(copy, await readDesignFile(designPath));
  expect(JSON.parse(readFileSync(copy, 'utf8'))).toEqual(JSON.parse(readFileSync(designPath, 'utf8')));
});

test.each([
  [motorText.replace('motor/1', 'motor/2'), 'motor.json is from a newer release (phasewright.motor/2)'],
  [readFileSync(designPath, 'utf8'), 'has the format "phasewright.design/1"'],
  ['', 'motor.json is empty'],
  [Uint8Array.from({ length: 500 }, (_, index) => index % 7), 'motor.json is a binary file'],
  [iconv.encode(motorText.replace('Two', 'Мотор'), 'windows-1251'), 'letters in an unknown encoding'],
  [motorText.slice(0, 200), 'not valid JSON'],
  [motorText.replace('"resistance": 0.5', '"resistance": 0,5'), 'decimal comma'],
  [`My motor\n${motorText}`, 'text before its first {'],
  [motorText.replace('"polePairs": 2', '"polePairs": 0'), 'polePairs is wrong'],
  [motorText.replace('"cogging"', '"Cogging"'), '"Cogging" has to be written "cogging"'],
  [motorText.toUpperCase(), '"FORMAT" has to be written "format"'],
])('a motor file that is wrong is refused with its cause (%#)', async (contents, cause) => {
  await expect(readMotorFile(saved(contents, 'motor.json'))).rejects.toThrow(cause);
});

test('a name in Windows-1252 keeps its letters', async () => {
  const contents = iconv.encode(motorText.replace('Two phases, every key', 'Größe à 90°'), 'windows-1252');
  expect((await readMotorFile(saved(contents))).name).toBe('Größe à 90°');
});
