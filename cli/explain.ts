import { reportLines } from '../engine/import/script.ts';
import { loadBinaries } from '../engine/postgres/assets.ts';
import type { Notice } from '../engine/postgres/connection.ts';
import { asRunError, type RunError } from '../engine/postgres/errors.ts';
import { FULL_DETAIL } from '../engine/postgres/explained-plan.ts';
import { joinOutputs } from '../engine/postgres/join-outputs.ts';
import type { ExplainResult } from '../engine/postgres/run-script.ts';
import { Session } from '../engine/postgres/session.ts';
import type { ExplainOptions, Format } from '../engine/sql/options.ts';
import { lineAndColumn } from '../engine/sql/tokens.ts';
import { traceReport } from '../engine/trace/report.ts';
import { diskReader, startTicker } from './engine-files.ts';
import { CommandFailure, EXIT_BAD_USAGE } from './failure.ts';
import { readInput, type Input } from './input.ts';
import { APP_FOLDER } from './locations.ts';
import { readSetups, type SetupFlags } from './setup.ts';

export interface ExplainFlags extends SetupFlags {
  readonly testData?: number;
  readonly setup?: readonly string[];
  readonly options?: ExplainOptions;
  readonly format?: Format;
  readonly trace?: true;
}

const EXCERPT_COLUMNS = 60;

function locate({ name, text }: Input, offset: number): { place: string; excerpt: string[] } {
  const { line, column } = lineAndColumn(text, offset);
  const from = Math.max(0, column - 1 - EXCERPT_COLUMNS);
  const shown = (text.split('\n', line).at(-1) ?? '')
    .slice(from, column + EXCERPT_COLUMNS)
    .replaceAll('\t', ' ');
  return {
    place: `${name}:${line}:${column}: `,
    excerpt: [`  ${shown}`, `  ${' '.repeat(column - 1 - from)}^`],
  };
}

function failure(error: RunError, input: Input | undefined): CommandFailure {
  const { place = '', excerpt = [] } = error.span && input ? locate(input, error.span.start) : {};
  const extras = Object.entries({ DETAIL: error.detail, HINT: error.hint, CONTEXT: error.context });
  const lines = extras.flatMap(([label, text]) => (text ? `${label}:  ${text}` : []));
  return new CommandFailure([`${place}ERROR:  ${error.message}`, ...excerpt, ...lines].join('\n'));
}

function printNotices(notices: readonly Notice[]): void {
  for (const { severity, message } of notices) console.error(`${severity}:  ${message}`);
}

function printPlans(explained: readonly ExplainResult[], forced: Format | undefined): void {
  const formats = explained.map(({ options }) => forced ?? options.format ?? 'text');
  const outputs = explained.map(({ output }) => output);
  const [format = 'text'] = formats;
  console.log(joinOutputs(outputs, formats.every((other) => other === format) ? format : 'text'));
}

export async function explain(file: string | undefined, flags: ExplainFlags): Promise<void> {
  if ([file ?? '-', ...(flags.setup ?? [])].filter((name) => name === '-').length > 1) {
    throw new CommandFailure('Standard input can be read only once. Name a file.', EXIT_BAD_USAGE);
  }
  const scripts = await readSetups(flags.setup ?? [], flags);
  const script = await readInput(file);

  const read = diskReader(new URL(ENGINE_ASSETS.folder, APP_FOLDER));
  const [binaries, files] = await Promise.all([
    loadBinaries(read, startTicker()),
    read(flags.database ?? (scripts.length > 0 ? 'empty' : 'shop')),
  ]);
  const session = await Session.open(binaries, { files, scripts, testRows: flags.testData }).catch(
    (thrown: unknown) => {
      const error = asRunError(thrown);
      throw failure(error, scripts[error.scriptIndex ?? -1]);
    },
  );
  printNotices(session.setupNotices);
  for (const line of session.reports.flatMap(reportLines)) console.error(line);

  const forced = flags.trace ? FULL_DETAIL : flags.format && { format: flags.format };
  const request = { sql: script.text, options: flags.options ?? {}, forced };
  const { explained, notices, error } = await session.explainSteadily(request);
  printNotices(notices);
  if (error) throw failure(error, script);
  if (explained.some((result) => result.missingParameters.length > 0)) {
    console.error('NOTICE:  Parameters have no values, so this is the generic plan.');
  }
  if (!flags.trace) return printPlans(explained, flags.format);
  const plans = await traceReport(session, request, explained).catch((thrown: unknown) => {
    throw failure(asRunError(thrown), script);
  });
  console.log(JSON.stringify({ plans }, null, 2));
}
