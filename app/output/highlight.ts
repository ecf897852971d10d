import type { Format } from '../../engine/sql/options.ts';

export interface Piece {
  readonly text: string;
  readonly kind?: 'name' | 'string' | 'number' | 'node' | 'dim';
}

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`;
const NUMBER = String.raw`(?<![\w$])-?\d+(?:\.\d+)?`;

const PATTERNS: Readonly<Record<Format, RegExp>> = {
  text: new RegExp(
    String.raw`(?<dim>->)|(?<name>^ *[A-Za-z][\w /-]*:(?= |$))|(?<string>'[^']*')|(?<number>${NUMBER})`,
    'g',
  ),
  json: new RegExp(`(?<name>^ *${QUOTED}:)|(?<string>${QUOTED})|(?<number>${NUMBER}|true|false|null)`, 'g'),
  yaml: new RegExp(
    String.raw`(?<name>^[ -]*[A-Za-z][\w ./-]*:)|(?<string>${QUOTED})|(?<number>${NUMBER}|true|false|null)`,
    'g',
  ),
  xml: new RegExp(`(?<name><[^<>]*>)|(?<number>(?<=>)${NUMBER}(?=<))`, 'g'),
};

const KINDS = ['dim', 'name', 'string', 'number'] as const;
/** The rest of a longer line is left plain. */
const HIGHLIGHTED_CHARACTERS = 2000;

/** `title` is the operation and target of the node that the line belongs to. */
export function highlight(line: string, format: Format, title: string | undefined): Piece[] {
  const titleAt = format === 'text' && title ? line.indexOf(title) : -1;
  if (title && titleAt >= 0 && /^\s*(->\s*)?$/.test(line.slice(0, titleAt))) {
    const rest = highlight(line.slice(titleAt + title.length), format, undefined);
    return [{ text: line.slice(0, titleAt), kind: 'dim' }, { text: title, kind: 'node' }, ...rest];
  }
  const pieces: Piece[] = [];
  let end = 0;
  for (const match of line.slice(0, HIGHLIGHTED_CHARACTERS).matchAll(PATTERNS[format])) {
    pieces.push(
      { text: line.slice(end, match.index) },
      { text: match[0], kind: KINDS.find((kind) => match.groups?.[kind] !== undefined) },
    );
    end = match.index + match[0].length;
  }
  return [...pieces, { text: line.slice(end) }];
}
