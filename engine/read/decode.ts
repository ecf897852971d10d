import { ReadError } from './errors.ts';
import { refuseIfTooLarge } from './limits.ts';
import { withPlainLineEnds } from './lines.ts';

/** Without a byte-order mark, UTF-16 shows in the zero byte beside every ASCII character. */
function utf16Order(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, 400);
  const zerosAt = (parity: number): number =>
    sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (odd > sample.length / 4 && even < odd / 8) return 'utf-16le';
  return even > sample.length / 4 && odd < even / 8 ? 'utf-16be' : undefined;
}

/** Bytes 0x80 to 0x9F of Windows-1252, which Node 20's TextDecoder gets wrong. The others are Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

const encoder = new TextEncoder();
const STRAYS_AS_UTF8 = Array.from({ length: 128 }, (_, index) =>
  encoder.encode(WINDOWS_1252[index] ?? String.fromCharCode(0x80 + index)),
);

/** Of the UTF-8 character of several bytes that starts here, or 0. */
function sequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at]!;
  const length = lead < 0xc2 || lead > 0xf4 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  for (let next = 1; next < length; next++) if (((bytes[at + next] ?? 0) & 0xc0) !== 0x80) return 0;
  return length;
}

/** Windows-1252, or UTF-8 with a few bytes of it, as in a log that several clients wrote to. */
function decodeMixed(bytes: Uint8Array): string {
  let [utf8Lead, mostBytes] = [0, bytes.length];
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at]! < 0x80) continue;
    const length = sequenceLength(bytes, at);
    utf8Lead += length ? 1 : -1;
    mostBytes += 2 * (length || 1);
    at += Math.max(0, length - 1);
  }
  const utf8 = new Uint8Array(mostBytes);
  let size = 0;
  for (let at = 0; at < bytes.length;) {
    const kept = bytes[at]! < 0x80 ? 1 : utf8Lead > 0 ? sequenceLength(bytes, at) : 0;
    if (kept === 0) for (const byte of STRAYS_AS_UTF8[bytes[at++]! - 0x80]!) utf8[size++] = byte;
    for (let left = kept; left > 0; left--) utf8[size++] = bytes[at++]!;
  }
  return new TextDecoder().decode(utf8.subarray(0, size));
}

export function decodeText(bytes: Uint8Array): { text: string; isGuess: boolean } {
  const utf16 = utf16Order(bytes);
  try {
    return { text: new TextDecoder(utf16 ?? 'utf-8', { fatal: !utf16 }).decode(bytes), isGuess: false };
  } catch {
    return { text: decodeMixed(bytes), isGuess: true };
  }
}

export const ENCODING_GUESSED =
  'The file has bytes that are not UTF-8, which were read as Windows-1252. If names look wrong, save it as UTF-8.';

export interface DecodedFile {
  /** With `\n` for every line end, and no byte-order mark. */
  readonly text: string;
  /** Set when the encoding had to be guessed. */
  readonly warning?: string;
}

/** The one place where a person's file becomes text. */
export function decodeFile(bytes: Uint8Array): DecodedFile {
  refuseIfTooLarge(bytes.length);
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) {
    throw new ReadError('The file is compressed with gzip.', 'Unpack it with gunzip first.');
  }
  const { text, isGuess } = decodeText(bytes);
  if (text.includes('\0'))
    throw new ReadError('The file is not text.', 'Choose a file that holds SQL or a plan.');
  return {
    text: withPlainLineEnds(text),
    warning: isGuess ? ENCODING_GUESSED : undefined,
  };
}
