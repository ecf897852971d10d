import { buildDatabase } from '../../engine/import/build.ts';
import { exportPieces } from '../../engine/import/export.ts';
import { pack, totalCharacters, unpack, type PackedScript } from '../../engine/import/packed.ts';
import type { LoadReport, Script } from '../../engine/import/script.ts';
import { readSourceText, refuseIfTooLargeToImport } from '../../engine/import/source-text.ts';
import { inspectSource, scriptsOf } from '../../engine/import/sources.ts';
import { asRunError, RunFailure } from '../../engine/postgres/errors.ts';
import { ReadError } from '../../engine/read/errors.ts';
import { engineFiles } from './engine-files.ts';
import type { BuildRequest, BuildResult, InspectedSource, Progress, Source } from './protocol.ts';

const REPORT_EVERY_MS = 100;

/** A fault of a file becomes one that can cross to the page. */
async function reading<Value>(name: string, work: () => Promise<Value>): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    const place = [name, error.line && `line ${error.line}`].filter(Boolean).join(', ');
    throw new RunFailure({
      kind: 'engine',
      message: `${place && `${place}: `}${error.message}`,
      hint: error.remedy,
    });
  }
}

export function inspect({ file, name, encoding, choices }: Source): Promise<InspectedSource> {
  return reading('', async () => {
    const { text, warning } = await readSourceText(file, name, encoding);
    return { ...inspectSource(text, name, choices), isEncodingGuessed: warning !== undefined };
  });
}

function failedImport(message: string, { name, problems: [first] }: LoadReport, hint?: string): RunFailure {
  return new RunFailure({ kind: 'engine', message, detail: first && `${name}: ${first.cause}`, hint });
}

export async function build(
  request: BuildRequest,
  report: (progress: Progress) => void,
): Promise<BuildResult> {
  const { folderUrl, image, scripts: stored, sources, testRows } = request;
  const added: Script[] = [];
  const tables = new Set<string>();
  for (const { file, name, encoding, layout } of sources) {
    report({ step: 'read', name });
    await reading(name, async () => {
      added.push(...scriptsOf((await readSourceText(file, name, encoding)).text, name, layout));
      refuseIfTooLargeToImport(added.reduce((sum, { text }) => sum + text.length, totalCharacters(stored)));
    });
    if (layout) tables.add(name);
  }
  const earlier = image ? [] : await Promise.all(stored.map(unpack));
  const scripts = [...earlier, ...added];
  const { binaries, files } = await engineFiles(folderUrl, image?.files ?? 'empty', report);

  report({ step: 'start' });
  let reportedAt = 0;
  const built = await buildDatabase(binaries, { ...image, files, scripts, testRows }, (progress) => {
    if (performance.now() - reportedAt < REPORT_EVERY_MS) return;
    reportedAt = performance.now();
    report(progress);
  }).catch((thrown: unknown) => {
    const { scriptIndex = -1, span: _span, ...error } = asRunError(thrown);
    const name = scripts[scriptIndex]?.name;
    throw new RunFailure({ ...error, message: name ? `${name}: ${error.message}` : error.message });
  });

  const reports = built.reports.slice(earlier.length);
  const badTable = reports.find(({ name, problemCount }) => tables.has(name) && problemCount > 0);
  if (badTable)
    throw failedImport(
      'The rows could not be loaded.',
      badTable,
      'If the table is there already, the columns must fit it.',
    );
  if (
    reports[0] &&
    (built.summary.tableCount === 0 || reports.every(({ loadedCount }) => loadedCount === 0))
  ) {
    const message =
      built.summary.tableCount === 0
        ? 'There is no table in these files.'
        : 'Nothing in these files could be loaded.';
    throw failedImport(
      message,
      reports[0],
      'Rows and statistics need the schema that they belong to. Add its dump.',
    );
  }
  report({ step: 'store' });
  if (built.testDataSql) added.push({ name: 'Test data', text: built.testDataSql, isImport: true });
  return { image: built.image, summary: built.summary, reports, added: await Promise.all(added.map(pack)) };
}

export async function exportFile(scripts: readonly PackedScript[]): Promise<Blob> {
  return new Blob(exportPieces(await Promise.all(scripts.map(unpack))), { type: 'application/sql' });
}
