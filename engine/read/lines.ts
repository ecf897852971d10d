/** A line of the input, which keeps its number however it is unwrapped. */
export interface Line {
  readonly text: string;
  /** 1-based, in the text that was given. */
  readonly number: number;
  /** Set on the line of a log that announces a plan. */
  readonly loggedMs?: number;
}

export const withText = (line: Line, text: string): Line => ({ ...line, text });

/** Several lines that came out of one, as from a string with `\n` in it. */
export function splitLine({ number }: Line, text: string): Line[] {
  return text.split('\n').map((part) => ({ text: part, number }));
}

export const isBlank = (line: Line): boolean => line.text.trim() === '';

export function indentOf(text: string): number {
  return text.length - text.trimStart().length;
}

/** Removes up to `columns` of indentation. */
export function dedent(text: string, columns: number): string {
  return text.slice(Math.min(columns, indentOf(text)));
}

const SLICE_CHARACTERS = 2 ** 20;

/** In slices, because one `replace` needs memory for every match at once. */
export function withPlainLineEnds(text: string): string {
  if (!text.includes('\r')) return text;
  const slices: string[] = [];
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = start + SLICE_CHARACTERS + Number(text[start + SLICE_CHARACTERS] === '\n');
    slices.push(text.slice(start, end).split(/\r\n?/).join('\n'));
  }
  return slices.join('');
}

/** A non-breaking space where no literal has one, which shows that all spaces were replaced. */
const SPACES_REPLACED =
  /^[ >]{0,200}\u00a0|\u00a0\u00a0|Node\u00a0Type|QUERY\u00a0|\u00a0\((cost|actual)|->\u00a0|^ *[A-Z][\w ]{0,40}:?\u00a0/m;
const ENTITIES: Readonly<Record<string, string>> = { gt: '>', lt: '<', quot: '"', '#39': "'", amp: '&' };

/** What a terminal, a web page or a word processor does to a plan, and that no plan has by itself. */
function undoTypography(input: string): string {
  let text = withPlainLineEnds(input.replace(/^\ufeff/, ''));
  if (text.includes('\x1b')) text = text.replace(/\x1b\[[\d;]*[mK]/g, '');
  if (text.includes('…')) text = text.replace(/\b(cost|time)=([\d.]{1,40})…(?=\d)/g, '$1=$2..');
  if (text.includes('\u00a0') && SPACES_REPLACED.test(text)) text = text.replaceAll('\u00a0', ' ');
  if (text.includes('-&gt;  ') && !text.includes('<Node-Type>')) {
    text = text.replace(/&(gt|lt|quot|#39|amp);/g, (_, name: string) => ENTITIES[name] ?? '');
  }
  return text;
}

export function toLines(input: string): Line[] {
  return undoTypography(input)
    .split('\n')
    .map((text, index) => ({ text, number: index + 1 }));
}
