/** Ways in which a plan gets wrapped, each a function from lines to lines. */

const widthOf = (lines) => Math.max(12, ...lines.map((line) => line.length));
const csv = (text) => `"${text.replaceAll('"', '""')}"`;
const tuple = (text) => `('${text.replace(/['\\]/g, '\\$&')}',)`;
const each = (wrap) => (lines) => lines.map(wrap);

function psql(left, right, rule, breakMark) {
  return (lines, format) => {
    const width = widthOf(lines);
    const mark = (index) => (format !== 'text' && index < lines.length - 1 ? breakMark : ' ');
    const rows = lines.map((line, index) => `${left} ${line.padEnd(width)}${mark(index)}${right}`.trimEnd());
    const border = rule.repeat(width + 2);
    return [
      `${left} ${'QUERY PLAN'.padEnd(width)} ${right}`,
      border,
      ...rows,
      ...(left ? [border] : []),
      '(7 Zeilen)',
      '',
      'Time: 1.234 ms',
    ];
  };
}

const message = (lines) => ['duration: 12.500 ms  plan:', ...lines].join('\n');

/** What shows the plan. */
export const SOURCES = {
  plain: (lines) => lines,
  psql: psql('', '', '-', '+'),
  psqlUnicode: psql('', '', '─', '↵'),
  psqlBox: psql('|', '|', '-', '+'),
  psqlPrompt: (lines, format) => [
    'shop=# EXPLAIN SELECT *',
    'shop-#   FROM t;',
    ...psql('', '', '-', '+')(lines, format),
    'shop=# ',
  ],
  pgAdmin: (lines, format) => [
    '"QUERY PLAN"',
    ...(format === 'text' ? lines.map(csv) : csv(lines.join('\n')).split('\n')),
  ],
  csv: (lines, format) =>
    format === 'text' ? lines.map((line) => (/[",]/.test(line) ? csv(line) : line)) : lines,
  dbeaver: (lines) => [
    `${'QUERY PLAN'.padEnd(widthOf(lines))}|`,
    `${'-'.repeat(widthOf(lines))}+`,
    ...lines.map((line) => `${line.padEnd(widthOf(lines))}|`),
  ],
  dataGrip: (lines) => {
    const rule = `+${'-'.repeat(widthOf(lines))}+`;
    const [header, ...rows] = ['QUERY PLAN', ...lines].map((line) => `|${line.padEnd(widthOf(lines))}|`);
    return [rule, header, rule, ...rows, rule];
  },
  rowNumbers: each((line, index) => `${index + 1}\t${line}`),
  paddedRowNumbers: each((line, index) => `${String(index + 1).padStart(4)} ${line}`),
  stderr: (lines) => [
    '2026-01-02 03:04:05 UTC [7] LOG:  duration: 12.500 ms  plan:',
    ...lines.map((line) => `\t${line}`),
    '2026-01-02 03:04:06 UTC [7] LOG:  checkpoint starting: time',
  ],
  syslog: (lines) =>
    ['LOG:  duration: 12.500 ms  plan:', ...lines.map((line) => `#011${line}`)].map(
      (line, index) => `Jan  2 03:04:05 db postgres[7]: [3-${index + 1}] ${line}`,
    ),
  csvlog: (lines) =>
    `2026-01-02 03:04:05 UTC,"me","shop",7,,LOG,00000,${csv(message(lines))},,,,"psql"`.split('\n'),
  jsonlog: (lines) => [
    JSON.stringify({ pid: 7, message: 'other' }),
    JSON.stringify({ pid: 7, message: message(lines), user: 'me' }),
  ],
  cloudLog: (lines) =>
    JSON.stringify([{ textPayload: `LOG:  ${message(lines)}`, severity: 'INFO' }], null, 1).split('\n'),
  journal: (lines) => SOURCES.stderr(lines).map((line) => `Jan 02 03:04:05 db postgres[7]: ${line}`),
  kubectl: (lines) => SOURCES.stderr(lines).map((line) => `2026-01-02T03:04:05.123456789Z ${line}`),
  notices: each((line) => `psql:plan.sql:4: NOTICE:  ${line}`),
  pythonRows: each(tuple),
  pythonList: (lines) => [`[${lines.map(tuple).join(', ')}]`],
  driverRows: (lines, format) =>
    format === 'text'
      ? JSON.stringify(
          lines.map((line) => ({ 'QUERY PLAN': line })),
          null,
          2,
        ).split('\n')
      : lines,
};

/** What happens to it afterwards. */
export const CARRIERS = {
  none: (lines) => lines,
  fence: (lines) => ['Here is my plan:', '', '```sql', ...lines, '```', '', 'Why is it slow?'],
  quote: (lines) => [
    'On Monday, you wrote:',
    ...lines.map((line) => (line === '' ? '>' : `> ${line}`)),
    '',
    'Thanks.',
  ],
  twiceQuoted: each((line) => `> > ${line}`),
  lineComment: each((line) => `-- ${line}`),
  blockComment: (lines) => ['/*', ...lines, '*/'],
  doubleSpaced: (lines) => lines.flatMap((line) => [line, '']),
  crlf: each((line) => `${line}\r`),
  nonBreakingSpaces: each((line) => line.replaceAll(' ', '\u00a0')),
  ellipsis: each((line) => line.replace(/(cost|time)=([\d.]+\d)\.\./g, '$1=$2…')),
  byteOrderMark: (lines) => [`\ufeff${lines[0]}`, ...lines.slice(1)],
};

export const hardWrap = (lines, width) =>
  lines.flatMap((line) => line.match(new RegExp(`.{1,${width}}`, 'g')) ?? ['']);

export function wordWrap(lines, width) {
  return lines.flatMap((line) => {
    const rows = [/^\s*/.exec(line)[0]];
    for (const word of line.trim().match(/\s*(?:'[^']*'|"[^"]*"|\S)+/g) ?? []) {
      if (rows.at(-1).trim() !== '' && rows.at(-1).length + word.length > width) rows.push(word.trim());
      else rows[rows.length - 1] += word;
    }
    return rows;
  });
}
