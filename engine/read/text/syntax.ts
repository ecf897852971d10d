/** What is still open at the end of a piece of a line. */
export interface Balance {
  readonly quote: string;
  readonly depth: number;
}

export const BALANCED: Balance = { quote: '', depth: 0 };

/** Calls `visit` for each character outside of quotes, with the depth of parentheses around it. */
export function scan(
  text: string,
  from: Balance = BALANCED,
  visit?: (at: number, depth: number) => void,
): Balance {
  if (!visit && !/["'()[\]]/.test(text)) return from;
  let { quote, depth } = from;
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (quote) {
      if (char === quote) quote = '';
    } else if (char === '"' || char === "'") quote = char;
    else {
      if (char === ')' || char === ']') depth--;
      visit?.(at, depth);
      if (char === '(' || char === '[') depth++;
    }
  }
  return { quote, depth };
}

/** Where a global pattern first matches outside of quotes and parentheses, or -1. */
export function indexOutside(text: string, pattern: RegExp): number {
  let [balance, from] = [BALANCED, 0];
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    balance = scan(text.slice(from, match.index), balance);
    if (balance.quote === '' && balance.depth === 0) return match.index;
    from = match.index;
  }
  return -1;
}

/** Splits `a, f(b, c), 'd, e'` into its three items. */
export function splitList(text: string): string[] {
  const items: string[] = [];
  let start = 0;
  scan(text, BALANCED, (at, depth) => {
    if (depth !== 0 || text[at] !== ',') return;
    items.push(text.slice(start, at).trim());
    start = at + 1;
  });
  return text === '' ? [] : [...items, text.slice(start).trim()];
}

const LABEL = /^([A-Za-z][\w/()-]*(?: [\w/()-]+){0,7}):(?:\s+|$)/;

/** The two halves of `Name: value`. */
export function splitLabel(text: string): { name: string; value: string } | undefined {
  const match = LABEL.exec(text);
  return match ? { name: match[1]!, value: text.slice(match[0].length) } : undefined;
}
