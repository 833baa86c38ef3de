import { expect, test } from 'vitest';
import { formatQuantity, parseDecimal } from '../../electron/core/units';

test.each([
  [3e-5, '30 µH'],
  [0.99996, '1 H'],
  [-1234, '-1.23 kH'],
  [0, '0 H'],
])('%d henry is shown as %s', (value, text) => expect(formatQuantity(value, 'H')).toBe(text));

test.each([
  [' 2,5 ', 2.5],
  ['−1e-3', -0.001],
  ['', NaN],
  ['0x10', NaN],
  ['1,2,3', NaN],
  ['10 A', NaN],
])('"%s" is read as %d', (text, value) => expect(parseDecimal(text)).toBe(value));
