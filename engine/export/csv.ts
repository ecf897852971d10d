import Papa from 'papaparse';
import type { Analysis } from '../analysis/analysis.ts';
import { COLUMN_NAMES, COLUMNS, hasColumn, type ColumnName } from '../analysis/columns.ts';
import { keyCondition, operationName, targetPhrase } from '../plan/naming.ts';
import { getText } from '../plan/value.ts';

const UNITS: Partial<Record<ColumnName, string>> = {
  time: 'ms',
  totalTime: 'ms',
  processTime: 'ms',
  ioMs: 'ms',
  walBytes: 'bytes',
};

/** A spreadsheet runs a cell that starts like this, even after spaces and within quotes. */
const FORMULA = /^\s*[=+\-@\t\r]/;

/** Every column that the plan has, unrounded. The byte-order mark makes Excel read it as UTF-8. */
export function toCsv(analysis: Analysis): string {
  const columns = COLUMN_NAMES.filter((name) => hasColumn(name, analysis));
  const fields = [
    'Id',
    'Parent id',
    'Subplan',
    'Operation',
    'Target',
    'Condition',
    ...columns.map((name) => COLUMNS[name].label + (UNITS[name] ? ` (${UNITS[name]})` : '')),
  ];
  const data = analysis.plan.nodes.map((node) => [
    node.id,
    node.parent?.id,
    getText(node.properties, 'Subplan Name'),
    operationName(node),
    targetPhrase(node),
    keyCondition(node)?.text,
    ...columns
      .map((name) => COLUMNS[name].value(node, analysis))
      .map((value) => value && Number(value.toFixed(6))),
  ]);
  return `\ufeff${Papa.unparse({ fields, data }, { escapeFormulae: FORMULA })}\r\n`;
}
