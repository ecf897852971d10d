#!/usr/bin/env node
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { reportData, reportText } from '../engine/analysis/report.ts';
import { STATISTICS_QUERY } from '../engine/import/statistics/query.ts';
import { DATABASE_NAMES } from '../engine/samples/databases.ts';
import { readOptionList } from '../engine/sql/explain-syntax.ts';
import {
  FORMATS,
  isOn,
  OPTION_NAMES,
  whyUnavailable,
  type ExplainOptions,
  type Format,
} from '../engine/sql/options.ts';
import { plansToString } from '../engine/write/write.ts';
import { version } from '../package.json';
import { diff } from './diff.ts';
import type { ExplainFlags } from './explain.ts';
import { CommandFailure, EXIT_BAD_INPUT, EXIT_BAD_USAGE } from './failure.ts';
import { readPlanFile } from './input.ts';
import { link } from './link.ts';
import { DEFAULT_PORT, HOST, serve } from './serve.ts';

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535)
    throw new InvalidArgumentError('Give a number up to 65535.');
  return Number(text);
}

function parseRows(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number above 0.');
  return Number(text);
}

function parseEncoding(name: string): string {
  try {
    return new TextDecoder(name).encoding;
  } catch {
    throw new InvalidArgumentError('Give a name such as windows-1250 or shift_jis.');
  }
}

function parseBase(text: string): string {
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text))
    throw new InvalidArgumentError('Give an address that starts with http:// or https://.');
  return new URL(text).href;
}

function parseOptions(text: string): ExplainOptions {
  const { options, invalid } = readOptionList(text.trim().replace(/^\((.*)\)$/s, '$1'));
  if (invalid.length > 0) {
    throw new InvalidArgumentError(
      `EXPLAIN has no option "${invalid[0]}". It has: ${OPTION_NAMES.join(', ')}, format.`,
    );
  }
  // An option that needs ANALYZE may still get it from the SQL; these two can never go together.
  if (isOn(options, 'analyze') && isOn(options, 'generic_plan')) {
    throw new InvalidArgumentError(`generic_plan: ${whyUnavailable(options, 'generic_plan')}`);
  }
  return options;
}

const formatOption = (description: string): Option =>
  new Option('--format <format>', description).choices(FORMATS);

const program = new Command('planscope')
  .description('See where a PostgreSQL query spends its time.')
  .version(version)
  .showHelpAfterError('Try planscope --help.')
  .exitOverride();

program
  .command('serve', { isDefault: true })
  .description('serve the app on 127.0.0.1 and print its URL (the default)')
  .option('--port <number>', `0 takes any free port (default: ${DEFAULT_PORT}, or a free one)`, parsePort)
  .allowExcessArguments()
  .action((flags: { port?: number }, command: Command) => {
    if (command.args.length > 0) program.error(`error: unknown command '${command.args[0]}'`);
    return serve(flags);
  });

program
  .command('explain')
  .description('run SQL on PostgreSQL 19 and print its plans')
  .argument('[file]', 'a SQL script; standard input when absent or -')
  .option(
    '--setup <file>',
    'SQL, a dump, a CSV file or statistics to load first; may be repeated',
    (file, files: string[] = []) => [...files, file],
  )
  .addOption(new Option('--date-order <order>', 'for CSV dates that do not tell').choices(['dmy', 'mdy']))
  .addOption(new Option('--decimal-mark <mark>', 'for CSV numbers that do not tell').choices(['.', ',']))
  .option(
    '--encoding <name>',
    'for setup files that are not UTF-8 and do not say, such as windows-1251',
    parseEncoding,
  )
  .option('--test-data <rows>', 'fill each empty table with this many rows', parseRows)
  .addOption(new Option('--database <name>', 'default: shop, or empty with --setup').choices(DATABASE_NAMES))
  .option('--options <list>', "EXPLAIN options, such as 'analyze, debug'", parseOptions)
  .addOption(formatOption('default: the FORMAT in the SQL, or text'))
  .addOption(new Option('--trace', 'print what the planner and the executor do, as JSON').conflicts('format'))
  // Only this command loads PostgreSQL.
  .action(async (file: string | undefined, flags: ExplainFlags) =>
    (await import('./explain.ts')).explain(file, flags),
  );

program
  .command('statistics-query')
  .description('print the read-only query whose result lets --setup plan like a server')
  .action(() => void process.stdout.write(STATISTICS_QUERY));

program
  .command('convert')
  .description('read a plan in any form and write it as PostgreSQL would')
  .argument('[file]', 'a plan or a log; standard input when absent or -')
  .addOption(formatOption('the format to write').makeOptionMandatory())
  .action(async (file: string | undefined, { format }: { format: Format }) => {
    console.log(plansToString(await readPlanFile(file), format));
  });

program
  .command('report')
  .description('print the self times and findings of a plan')
  .argument('[file]', 'a plan or a log; standard input when absent or -')
  .option('--json', 'print for a program to read')
  .action(async (file: string | undefined, { json }: { json?: true }) => {
    const plans = await readPlanFile(file);
    console.log(
      json ? JSON.stringify({ plans: plans.map(reportData) }, null, 2) : plans.map(reportText).join('\n\n'),
    );
  });

program
  .command('diff')
  .description('print what changed from one plan to another')
  .argument('<before>', 'a plan in any form, or - for standard input')
  .argument('<after>', 'the same')
  .option('--json', 'print for a program to read')
  .action(diff);

program
  .command('link')
  .description('print a link to each plan')
  .argument('[file]', 'a plan, a log or a Planscope file; standard input when absent or -')
  .option('--base <url>', 'where the app is served', parseBase, `http://${HOST}:${DEFAULT_PORT}/`)
  .option('--anonymize', 'replace names and literals')
  .action(link);

// A reader that has seen enough, such as head, is no error.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? 0 : EXIT_BAD_INPUT),
);

try {
  await program.parseAsync();
  // PostgreSQL's runtime sets an exit code of its own while it starts.
  process.exitCode = 0;
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT_BAD_USAGE;
  else {
    console.error(error instanceof Error ? error.message : String(error));
    process.exitCode = error instanceof CommandFailure ? error.exitCode : EXIT_BAD_INPUT;
  }
}
