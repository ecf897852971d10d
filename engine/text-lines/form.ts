import { inPrintOrder } from '../plan/print-order.ts';
import { PROPERTIES } from '../plan/properties.ts';
import { Decimal, type Group, type Value } from '../plan/value.ts';

/** One group of properties on its way to text. */
export interface Printer {
  readonly group: Group;
  /** A value as the text format prints it. */
  print(name: string): string;
  /** The text format leaves out zeros and falses, so one that was read from text had a reason to be there. */
  isWorthPrinting(name: string): boolean;
}

export type Entries = [string, Value][];

/** A line of the text format that stands for several properties. It is read and written from one description. */
export interface LineForm {
  /** The properties that it holds. */
  readonly names: readonly string[];
  /** What the line can start with, up to the first space. */
  readonly firstWords: readonly string[];
  /** Undefined when PostgreSQL would print nothing. */
  write(printer: Printer): string | undefined;
  /** Undefined when the line has another form. */
  read(line: string): Entries | undefined;
}

/** PostgreSQL's own regression tests mask numbers as `N` or `N.N`. Those are read too, and stay text. */
export const NUMBER_PATTERN = String.raw`(?:-?\d+(?:\.\d+)?|-?N+(?:\.N+)?|xxx)`;

export function numberOrText(text: string): Value {
  return /^-?\d+(\.\d+)?$/.test(text) ? new Decimal(text) : text;
}

const FIELD = /\{([^}:]+)(?::(\d))?\}/g;

function fieldPattern(name: string): string {
  if (PROPERTIES.get(name)?.kind === 'number') return `(${NUMBER_PATTERN})`;
  return name === 'Sort Method' ? String.raw`([\w -]{1,40}?)` : String.raw`(\w+)`;
}

function printField(printer: Printer, name: string, decimals: string | undefined): string {
  const value = printer.group.get(name);
  return decimals && value instanceof Decimal ? value.value.toFixed(Number(decimals)) : printer.print(name);
}

/**
 * A form from a template: `{Name}` is a property, `{Name:2}` has two decimals in text, and a part in brackets is
 * printed when its property is there and `shows` agrees.
 */
export function template(
  text: string,
  shows: (printer: Printer, name: string) => boolean = (printer, name) => printer.isWorthPrinting(name),
): LineForm {
  const names = [...text.matchAll(FIELD)].map((match) => match[1] ?? '');
  const source = text
    .replace(/[().%]/g, '\\$&')
    .replace(/ +/g, ' +')
    .replaceAll('[', '(?:')
    .replaceAll(']', ')?')
    .replace(FIELD, (_, name: string) => fieldPattern(name.replaceAll(' +', ' ')));
  const pattern = new RegExp(`^${source}$`);

  return {
    names,
    firstWords: [text.replace('[', ''), text.replace(/^\[[^\]]*\]/, '')].map((start) => start.split(' ')[0]!),
    write(printer) {
      const chosen = text.replace(/\[([^{]*\{([^}]+)\}[^\]]*)\]/g, (_, part: string, name: string) =>
        printer.group.has(name) && shows(printer, name) ? part : '',
      );
      return chosen.replace(FIELD, (_, name: string, decimals?: string) =>
        printField(printer, name, decimals),
      );
    },
    read(line) {
      const match = pattern.exec(line);
      if (!match) return undefined;
      const entries: Entries = [];
      names.forEach((name, index) => {
        const value = match[index + 1];
        if (value !== undefined) entries.push([name, numberOrText(value)]);
      });
      return inPrintOrder(entries);
    },
  };
}

/** The names that a template cannot do without. */
export function requiredNames(text: string): string[] {
  return [...text.replace(/\[[^\]]*\]/g, '').matchAll(FIELD)].map((match) => match[1] ?? '');
}

/** For each scope (`shared`, `temp`, or '' where there are none), the property behind each counter. */
type Scopes = Readonly<Record<string, Readonly<Record<string, string>>>>;

/** A form like `Buffers: shared hit=3 read=1, temp written=9`, which leaves out every zero. */
export function counters(label: string, scopes: Scopes): LineForm {
  const byWords = new Map(
    Object.entries(scopes).flatMap(([scope, words]) =>
      Object.entries(words).map(([word, name]) => [`${scope}:${word}`, name] as const),
    ),
  );
  return {
    names: [...byWords.values()],
    firstWords: [`${label}:`.split(' ')[0]!],
    write(printer) {
      const parts = Object.entries(scopes).flatMap(([scope, words]) => {
        const shown = Object.entries(words).filter(([, name]) => printer.isWorthPrinting(name));
        const counts = shown.map(([word, name]) => `${word}=${printer.print(name)}`).join(' ');
        return counts ? [`${scope} ${counts}`.trimStart()] : [];
      });
      return parts.length > 0 ? `${label}: ${parts.join(', ')}` : undefined;
    },
    read(line) {
      if (!line.startsWith(`${label}: `)) return undefined;
      const entries: Entries = [];
      let scope = '';
      let words = '';
      for (const token of line.slice(label.length + 2).split(/[ ,]+/)) {
        const equalsAt = token.indexOf('=');
        const word = equalsAt < 0 ? token : token.slice(0, equalsAt);
        const value = equalsAt < 0 ? undefined : token.slice(equalsAt + 1);
        if (value === undefined && Object.hasOwn(scopes, word)) scope = word;
        else if (value === undefined) words += `${word} `;
        else {
          const name = byWords.get(`${scope}:${words}${word}`);
          if (!name) return undefined;
          entries.push([name, numberOrText(value)]);
          words = '';
        }
      }
      return words === '' && entries.length > 0 ? entries : undefined;
    },
  };
}
