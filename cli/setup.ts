import type { DateOrder } from '../engine/import/csv/dates.ts';
import { describeLayout } from '../engine/import/csv/layout.ts';
import type { DecimalMark } from '../engine/import/csv/numbers.ts';
import { isExport } from '../engine/import/export.ts';
import { isPacked } from '../engine/import/file-signs.ts';
import { isDump, type Script } from '../engine/import/script.ts';
import type { SourceKind } from '../engine/import/source-kinds.ts';
import { readSourceText, refuseIfTooLargeToImport } from '../engine/import/source-text.ts';
import { inspectSource, scriptsOf } from '../engine/import/sources.ts';
import type { DatabaseName } from '../engine/samples/databases.ts';
import { CommandFailure } from './failure.ts';
import { withBytes } from './input.ts';

export interface SetupFlags {
  readonly database?: DatabaseName;
  readonly dateOrder?: DateOrder;
  readonly decimalMark?: DecimalMark;
  readonly encoding?: string;
}

/** A hand-written script is run as it stands, and its first error ends the command. All else is imported. */
function readSetup(
  file: string,
  { dateOrder, decimalMark, encoding }: SetupFlags,
): Promise<{ kind: SourceKind; scripts: Script[] }> {
  return withBytes(file, refuseIfTooLargeToImport, async (bytes, name) => {
    const { text, warning } = await readSourceText(new Blob([bytes]), name, encoding);
    const { kind, layout, warnings } = inspectSource(text, name, { decimalMark });
    const isImport =
      kind === 'table' || kind === 'statistics' || isPacked(bytes) || isDump(text) || isExport(text);
    const scripts = isImport
      ? scriptsOf(text, name, layout && { ...layout, dateOrder: dateOrder ?? layout.dateOrder })
      : [{ name, text, isImport }];
    for (const message of [warning, ...warnings, layout && describeLayout(layout)])
      if (message) console.error(`${name}: ${message}`);
    return { kind, scripts };
  });
}

/** In the order given, except that statistics wait for the schema. */
export async function readSetups(files: readonly string[], flags: SetupFlags): Promise<Script[]> {
  const setups = [];
  for (const file of files) setups.push(await readSetup(file, flags));
  if (setups.length > 0 && setups.every(({ kind }) => kind === 'statistics') && flags.database !== 'shop')
    throw new CommandFailure(
      'Statistics need the schema that they belong to.\nAdd its dump with another --setup.',
    );
  const lastSchema = setups.findLastIndex(({ kind }) => kind === 'schema');
  const place = (kind: SourceKind, index: number): number =>
    kind === 'statistics' && index < lastSchema ? lastSchema + 0.5 : index;
  return [...setups.entries()]
    .toSorted(([a, first], [b, second]) => place(first.kind, a) - place(second.kind, b))
    .flatMap(([, { scripts }]) => scripts);
}
