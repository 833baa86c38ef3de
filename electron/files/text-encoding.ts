import { isUtf8 } from 'node:buffer';

export type TextEncoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

const PROBE_BYTES = 65_536;
const UTF8_LONGEST_CHARACTER = 4;
const BINARY_SHARE = 0.02;

/** The encoding of a file that starts with these bytes, or undefined if it is no text. */
export function detectEncoding(start: Uint8Array): TextEncoding | undefined {
  if (start[0] === 0xff && start[1] === 0xfe) return 'utf-16le';
  if (start[0] === 0xfe && start[1] === 0xff) return 'utf-16be';
  const probe = start.subarray(0, PROBE_BYTES);
  const zerosAt = (parity: number): number => probe.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (odd > 0.4 * probe.length && even < 0.01 * probe.length) return 'utf-16le';
  if (even > 0.4 * probe.length && odd < 0.01 * probe.length) return 'utf-16be';
  // An instrument may pad its file with zeros to a whole block.
  let end = probe.length;
  while (end > 0 && probe[end - 1] === 0) end--;
  const controls = probe.subarray(0, end || undefined).filter((byte) => byte < 9 || (byte > 13 && byte < 26)).length;
  if (controls > Math.max(2, BINARY_SHARE * probe.length)) return undefined;
  // The bytes may end in the middle of a character.
  for (let cut = 0; cut < UTF8_LONGEST_CHARACTER; cut++) {
    if (isUtf8(start.subarray(0, start.length - cut))) return 'utf-8';
  }
  return 'windows-1252';
}
