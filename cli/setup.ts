import type { DateOrder } from '../engine/import/csv/dates.ts';
import { isExport } from '../engine/import/export.ts';
import { isPacked } from '../engine/import/file-signs.ts';
import { isDump, type Script } from '../engine/import/script.ts';
import { readSourceText, refuseIfTooLargeToImport } from '../engine/import/source-text.ts';
import { inspectSource, scriptsOf } from '../engine/import/sources.ts';
import { withBytes } from './input.ts';

export interface SetupFlags {
  readonly dateOrder?: DateOrder;
  readonly encoding?: string;
}

/** A hand-written script is run as it stands, and its first error ends the command. All else is imported. */
export async function readSetups(
  files: readonly string[],
  { dateOrder, encoding }: SetupFlags,
): Promise<Script[]> {
  const scripts: Script[] = [];
  for (const file of files) {
    await withBytes(file, refuseIfTooLargeToImport, async (bytes, name) => {
      const { text, warning } = await readSourceText(new Blob([bytes]), name, encoding);
      const { kind, layout, warnings } = inspectSource(text, name);
      for (const message of warning ? [warning, ...warnings] : warnings) console.error(`${name}: ${message}`);
      const isImport =
        kind === 'table' || kind === 'statistics' || isPacked(bytes) || isDump(text) || isExport(text);
      if (!isImport) scripts.push({ name, text, isImport });
      else
        scripts.push(
          ...scriptsOf(text, name, layout && { ...layout, dateOrder: dateOrder ?? layout.dateOrder }),
        );
    });
  }
  return scripts;
}
