import { Gunzip } from 'fflate';
import { formatBytes } from '../analysis/quantities.ts';
import { concat } from '../postgres/bytes.ts';
import { decodeText, ENCODING_GUESSED, type DecodedFile } from '../read/decode.ts';
import { ReadError } from '../read/errors.ts';
import { isGzip, latin1, refuseOtherFormats } from './file-signs.ts';
import { MAX_IMPORT_BYTES } from './script.ts';

export function refuseIfTooLargeToImport(bytes: number): void {
  if (bytes <= MAX_IMPORT_BYTES) return;
  throw new ReadError(
    `This is more than the ${formatBytes(MAX_IMPORT_BYTES)} of SQL or CSV that a database here can hold.`,
    'Plan like production instead: with the schema and its statistics, tables of any size are planned without their rows.',
  );
}

/** Deflate expands a thousandfold at most, so a slice this size cannot overshoot the limit by much. */
const SLICE_BYTES = 2 ** 15;

function gunzip(bytes: Uint8Array): Uint8Array {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  const unpacker = new Gunzip((chunk) => {
    refuseIfTooLargeToImport((size += chunk.length));
    chunks.push(chunk);
  });
  try {
    for (let at = 0; at < bytes.length; at += SLICE_BYTES)
      unpacker.push(bytes.subarray(at, at + SLICE_BYTES), at + SLICE_BYTES >= bytes.length);
  } catch (error) {
    if (error instanceof ReadError) throw error;
    throw new ReadError('The compressed file is damaged or cut off.', 'Copy or make it again.');
  }
  return concat(chunks);
}

/** PostgreSQL's names for encodings, where they are not the web's. */
function webEncoding(name: string): string {
  const known = {
    LATIN5: 'iso-8859-9',
    LATIN7: 'iso-8859-13',
    LATIN9: 'iso-8859-15',
    KOI8R: 'koi8-r',
    KOI8U: 'koi8-u',
    WIN866: 'ibm866',
    UHC: 'euc-kr',
  }[name];
  return known ?? name.replace(/^WIN/, 'windows-').replaceAll('_', '-');
}

/** Undefined for UTF-8, Latin-1 and SQL_ASCII, which the usual decoding sees to, and for a name that is not known. */
function decodeAs(bytes: Uint8Array, encoding: string | undefined): string | undefined {
  try {
    const decoder = encoding === undefined ? undefined : new TextDecoder(encoding);
    return decoder && !['utf-8', 'windows-1252'].includes(decoder.encoding)
      ? decoder.decode(bytes)
      : undefined;
  } catch {
    return undefined;
  }
}

/** The text of a dump, a script or a table. `encoding` is the person's choice, where there is nothing to tell it by. */
export async function readSourceText(file: Blob, name: string, encoding?: string): Promise<DecodedFile> {
  refuseOtherFormats(new Uint8Array(await file.slice(0, 512).arrayBuffer()), name);
  refuseIfTooLargeToImport(file.size);
  let bytes: Uint8Array = new Uint8Array(await file.arrayBuffer());
  if (isGzip(bytes)) refuseOtherFormats((bytes = gunzip(bytes)), name.replace(/\.gz$/, ''));

  const declared = /^SET client_encoding = '(\w+)'/m.exec(latin1(bytes.subarray(0, 8192)))?.[1];
  const guessed = decodeText(bytes);
  const told = guessed.isGuess ? decodeAs(bytes, encoding ?? (declared && webEncoding(declared))) : undefined;
  const text = told ?? guessed.text;
  if (text.includes('\0'))
    throw new ReadError('The file is not text.', 'Choose a file that holds SQL or CSV.');
  // With Unix line ends, a carriage return is part of a value.
  const hasUnixLines = /^[^\r\n]*\n/.test(text);
  const isSure = !guessed.isGuess || told !== undefined || declared === 'LATIN1' || declared === 'WIN1252';
  return {
    text: hasUnixLines ? text : text.replace(/\r\r?\n|\r/g, '\n'),
    warning: isSure ? undefined : ENCODING_GUESSED,
  };
}
