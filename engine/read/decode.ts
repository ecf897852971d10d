import { ReadError } from './errors.ts';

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

const UTF8_OR_STRAY =
  /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})|[\x80-\xff]/g;

/** Windows-1252, or UTF-8 with a few bytes of it, as in a log that several clients wrote to. */
function decodeMixed(bytes: Uint8Array): string {
  let binary = '';
  for (let at = 0; at < bytes.length; at += 8192)
    binary += String.fromCharCode(...bytes.subarray(at, at + 8192));
  let utf8Lead = 0;
  for (const [, sequence] of binary.matchAll(UTF8_OR_STRAY)) utf8Lead += sequence ? 1 : -1;
  const utf8 = new TextDecoder();
  return binary.replace(UTF8_OR_STRAY, (match, sequence: string | undefined) => {
    const codes = Array.from(match, (char) => char.charCodeAt(0));
    if (sequence && utf8Lead > 0) return utf8.decode(Uint8Array.from(codes));
    return codes.map((code) => WINDOWS_1252[code - 0x80] ?? String.fromCharCode(code)).join('');
  });
}

export function decodeText(bytes: Uint8Array): { text: string; isGuess: boolean } {
  const utf16 = utf16Order(bytes);
  try {
    return { text: new TextDecoder(utf16 ?? 'utf-8', { fatal: !utf16 }).decode(bytes), isGuess: false };
  } catch {
    return { text: decodeMixed(bytes), isGuess: true };
  }
}

export const MAX_INPUT_BYTES = 64 * 2 ** 20;

export function refuseIfTooLarge(size: number): void {
  if (size <= MAX_INPUT_BYTES) return;
  throw new ReadError('The input is larger than 64 MB.', 'Cut out the part that you want to look at.');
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
    text: text.replace(/\r\n?/g, '\n'),
    warning: isGuess ? ENCODING_GUESSED : undefined,
  };
}
