import { create } from 'zustand';
import { hasTableName, isPacked, isStatisticsResult } from '../../engine/import/file-signs.ts';
import { isExport } from '../../engine/import/export.ts';
import { isDump } from '../../engine/import/script.ts';
import { decodeText } from '../../engine/read/decode.ts';
import { hasPlanSign } from '../../engine/read/signs.ts';
import { useWorkbench } from '../state/workbench.ts';

export type ImportMode = 'files' | 'statistics' | 'testData';

/** Which page of the Import dialog is showing. What is on it is loaded with the dialog. */
export const useImportMode = create<ImportMode | undefined>(() => undefined);

const HEAD_BYTES = 2 ** 18;
/** More than an editor is pleasant with. */
const LARGE_SCRIPT_BYTES = 2 ** 20;

/** Whether a file is for a database and not for an editor. A plan can come as CSV too, and a log holds SQL. */
export async function isForImport(file: File): Promise<boolean> {
  const bytes = new Uint8Array(await file.slice(0, HEAD_BYTES).arrayBuffer());
  if (isPacked(bytes)) return true;
  const head = decodeText(bytes).text.replaceAll('\r', '');
  if (isDump(head) || isExport(head) || isStatisticsResult(head)) return true;
  if (hasPlanSign(head) || /^\s*\{/.test(head)) return false;
  if (hasTableName(file.name)) return true;
  if (file.size > LARGE_SCRIPT_BYTES) return /^(?:CREATE TABLE|INSERT INTO|COPY) /im.test(head);
  const hasQuery = /^(?:SELECT|WITH|EXPLAIN|UPDATE|DELETE)\s(?!pg_catalog)/im.test(head);
  return /^CREATE TABLE /im.test(head) && !hasQuery && useWorkbench.getState().tab !== 'setup';
}

export async function showImport({
  mode = 'files',
  files = [],
}: {
  mode?: ImportMode;
  files?: readonly File[];
}): Promise<void> {
  (await import('./importing.ts')).openImport(mode, files);
}
