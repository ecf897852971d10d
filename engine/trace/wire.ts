export interface WireField {
  readonly name: string;
  readonly bytes: number;
  /** Null for SQL's NULL, and for a binary value of a type that is not decoded. */
  readonly value: string | null;
  /** Of a DataRow's value; null for SQL's NULL. */
  readonly hex?: string | null;
}

export interface WireMessage {
  readonly code: string;
  readonly name: string;
  /** With the code and the length. */
  readonly bytes: number;
  readonly fields: readonly WireField[];
  /** For the DataRows after the first few, which are only counted: how many this stands for. */
  readonly count?: number;
}

const NAMES: Readonly<Record<string, string>> = {
  1: 'ParseComplete',
  2: 'BindComplete',
  T: 'RowDescription',
  n: 'NoData',
  D: 'DataRow',
  C: 'CommandComplete',
  Z: 'ReadyForQuery',
  N: 'NoticeResponse',
  A: 'NotificationResponse',
  S: 'ParameterStatus',
};
const STATES: Readonly<Record<string, string>> = {
  I: 'I: idle',
  T: 'T: in a transaction',
  E: 'E: in a failed transaction',
};
const HEADER_BYTES = 5;
const SHOWN_ROWS = 3;
const SHOWN_BYTES = 48;
const MAX_MESSAGES = 50;
const EPOCH_MS = Date.UTC(2000, 0, 1);
const DAY_MS = 86_400_000;

const utf8 = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);
const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Digits in base 10,000 after a header of four 16-bit numbers. */
function numeric(view: DataView): string | null {
  const [count = 0, weight = 0, sign = 0, scale = 0] = [0, 2, 4, 6].map((at) => view.getInt16(at));
  if (sign !== 0 && sign !== 0x4000) return null;
  const groups = (from: number, length: number): string =>
    Array.from({ length }, (_, step) =>
      String(from + step >= 0 && from + step < count ? view.getInt16(8 + 2 * (from + step)) : 0).padStart(
        4,
        '0',
      ),
    ).join('');
  const whole = groups(0, weight + 1).replace(/^0+/, '') || '0';
  return `${sign ? '-' : ''}${whole}${scale > 0 ? `.${groups(weight + 1, Math.ceil(scale / 4)).slice(0, scale)}` : ''}`;
}

const isoOf = (ms: number): string | null => new Date(EPOCH_MS + ms).toJSON();

function timestamp(view: DataView): string | null {
  const microseconds = view.getBigInt64(0);
  const fraction = ((microseconds % 1_000_000n) + 1_000_000n) % 1_000_000n;
  const seconds = isoOf(Number((microseconds - fraction) / 1000n))
    ?.replace('T', ' ')
    .slice(0, -5);
  return seconds ? seconds + `.${String(fraction).padStart(6, '0')}`.replace(/\.?0*$/, '') : null;
}

type Decoder = (view: DataView, bytes: Uint8Array) => string | number | bigint | boolean | null;
const asText: Decoder = (_, bytes) => utf8(bytes);

/** By type OID. */
const DECODERS: Readonly<Record<number, Decoder>> = {
  16: (view) => view.getUint8(0) !== 0,
  19: asText,
  20: (view) => view.getBigInt64(0),
  21: (view) => view.getInt16(0),
  23: (view) => view.getInt32(0),
  25: asText,
  114: asText,
  701: (view) => view.getFloat64(0),
  1042: asText,
  1043: asText,
  1082: (view) => isoOf(view.getInt32(0) * DAY_MS)?.split('T')[0] ?? null,
  1114: timestamp,
  1184: (view) => timestamp(view)?.concat('+00') ?? null,
  1700: numeric,
  3802: (_, bytes) => utf8(bytes.subarray(1)),
};

export interface WireColumn {
  readonly name: string;
  readonly type: number;
  readonly isBinary: boolean;
  readonly bytes: number;
}

function readColumns(body: Uint8Array): WireColumn[] {
  const view = viewOf(body);
  let at = 2;
  return Array.from({ length: view.getInt16(0) }, () => {
    const [start, end] = [at, body.indexOf(0, at)];
    at = end + 19;
    return {
      name: utf8(body.subarray(start, end)),
      type: view.getUint32(end + 7),
      isBinary: view.getInt16(end + 17) === 1,
      bytes: at - start,
    };
  });
}

function readRow(body: Uint8Array, columns: readonly WireColumn[]): WireField[] {
  let at = 2;
  return columns.map(({ name, type, isBinary }) => {
    const length = viewOf(body).getInt32(at);
    const bytes = body.subarray(at + 4, (at += 4 + Math.max(0, length)));
    if (length < 0) return { name, bytes: 4, value: null, hex: null };
    const value = (isBinary ? DECODERS[type] : asText)?.(viewOf(bytes), bytes)?.toString() ?? null;
    const hex = Array.from(bytes.subarray(0, SHOWN_BYTES), (byte) => byte.toString(16).padStart(2, '0')).join(
      ' ',
    );
    return {
      name,
      bytes: 4 + length,
      value: value && value.length > 200 ? `${value.slice(0, 200)}…` : value,
      hex: length > SHOWN_BYTES ? `${hex} …` : hex,
    };
  });
}

/** Splits what the server sends into messages. Of a long result it keeps the first rows, and the size of the rest. */
export class WireLog {
  readonly #kept: { code: string; body: Uint8Array; bytes: number; count?: number }[] = [];
  #rows = 0;
  #header: number[] = [];
  #body: Uint8Array | undefined;
  #missing = 0;

  add(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length;) {
      if (this.#missing > 0) {
        const part = bytes.subarray(at, at + this.#missing);
        this.#body?.set(part, this.#body.length - this.#missing);
        this.#missing -= part.length;
        at += part.length;
      } else if (this.#header.push(bytes[at++]!) === HEADER_BYTES) this.#begin();
    }
  }

  #begin(): void {
    const [first = 0, ...length] = this.#header.splice(0);
    const code = String.fromCharCode(first);
    const bytes = 1 + length.reduce((value, byte) => value * 256 + byte, 0);
    this.#missing = bytes - HEADER_BYTES;
    const isCounted =
      code === 'D' ? ++this.#rows > SHOWN_ROWS : code === 'N' && this.#kept.length > MAX_MESSAGES;
    const rest = isCounted ? this.#kept.findLast((known) => known.code === code && known.count) : undefined;
    this.#body = isCounted ? undefined : new Uint8Array(this.#missing);
    if (rest) Object.assign(rest, { bytes: rest.bytes + bytes, count: rest.count! + 1 });
    else
      this.#kept.push({
        code,
        bytes,
        body: this.#body ?? new Uint8Array(),
        count: isCounted ? 1 : undefined,
      });
  }

  get columns(): WireColumn[] {
    const description = this.#kept.find(({ code }) => code === 'T');
    return description ? readColumns(description.body) : [];
  }

  messages(typeNames: Readonly<Record<string, string>>): WireMessage[] {
    const { columns } = this;
    const fieldsOf = (code: string, body: Uint8Array): WireField[] => {
      if (code === 'D') return readRow(body, columns);
      if (code === 'T')
        return columns.map(({ name, bytes, type, isBinary }) => ({
          name,
          bytes,
          value: `${typeNames[type]} (OID ${type}), as ${isBinary ? 'binary' : 'text'}`,
        }));
      if (code === 'C') return [{ name: 'tag', bytes: body.length, value: utf8(body.subarray(0, -1)) }];
      if (code === 'N')
        return [{ name: 'message', bytes: body.length, value: /\0M([^\0]*)/.exec(utf8(body))?.[1] ?? '' }];
      return code === 'Z' ? [{ name: 'status', bytes: 1, value: STATES[utf8(body)] ?? utf8(body) }] : [];
    };
    return this.#kept.map(({ code, body, bytes, count }) => ({
      code,
      name: NAMES[code] ?? code,
      bytes,
      count,
      fields: count ? [] : fieldsOf(code, body),
    }));
  }
}
