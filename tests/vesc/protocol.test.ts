import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeFrame, FLUSH, FrameDecoder } from '../../electron/drive/vesc/frame';
import { mergePasses } from '../../electron/drive/vesc/merge-passes';
import * as replies from '../../electron/drive/vesc/replies';
import { requests } from '../../electron/drive/vesc/requests';

const payload = fc.uint8Array({ minLength: 1, maxLength: 512, size: 'max' }).map((bytes) => Buffer.from(bytes));

test.each([
  ['02 01 00 00 00 03', requests.version],
  ['02 01 1e f3 ff 03', requests.keepAlive],
  ['02 01 04 40 84 03', requests.values],
  ['02 06 13 01 03 e8 01 00 df 48 03', requests.capture(1000, 1)],
  ['02 03 9f 13 88 12 a8 03', requests.emergencyStop(5)],
])('the encoder gives %s, as that of VESC Tool does', (bytes, request) => {
  expect(encodeFrame(request).toString('hex')).toBe(bytes.replaceAll(' ', ''));
});

test('frames survive any splitting, and noise once it is flushed', () => {
  fc.assert(
    fc.property(fc.uint8Array({ max: 4 }), fc.array(payload), fc.integer({ min: 1, max: 99 }), (noise, sent, size) => {
      const stream = Buffer.concat([noise, ...sent.map(encodeFrame), FLUSH]);
      const decoder = new FrameDecoder();
      const received = [];
      for (let at = 0; at < stream.length; at += size) received.push(...decoder.push(stream.subarray(at, at + size)));
      expect(received.map((bytes) => bytes.toString('hex'))).toEqual(sent.map((bytes) => bytes.toString('hex')));
    }),
    { seed: 1 },
  );
});

test('a frame with a flipped bit is dropped', () => {
  fc.assert(
    fc.property(payload, fc.nat(), fc.nat(7), (sent, place, bit) => {
      const frame = encodeFrame(sent);
      frame[place % frame.length] ^= 1 << bit;
      expect(new FrameDecoder().push(Buffer.concat([frame, FLUSH]))).toEqual([]);
    }),
    { seed: 2 },
  );
});

test('no reply of any length makes a parser throw', () => {
  const version = replies.parseVersion(Buffer.of(0, 7, 1))!;
  const { parseMotorSettings, parseSample, parseValues, parseVersion, parseWatchdog, parseWinding } = replies;
  for (let length = 1; length <= 80; length++) {
    for (const parse of [parseMotorSettings, parseSample, parseValues, parseVersion, parseWatchdog, parseWinding]) {
      for (const fill of [0, 0x7f, 0xff]) expect(() => parse(Buffer.alloc(length, fill), version)).not.toThrow();
    }
  }
});

test('two passes with holes never merge out of order', () => {
  const whole = Array.from({ length: 20 }, (_, index) => index);
  const pass = fc.subarray(whole, { minLength: 16 });
  fc.assert(
    fc.property(pass, pass, (first, second) => {
      const merged = mergePasses(first, second, String);
      expect(merged).toEqual(whole.filter((item) => merged.includes(item)));
    }),
    { seed: 3 },
  );
  expect(mergePasses([0, 2, 3], [0, 1, 2], String)).toEqual([0, 1, 2, 3]);
});
