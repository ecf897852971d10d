export const FORMATS = ['text', 'json', 'yaml', 'xml'] as const;
export type Format = (typeof FORMATS)[number];

export const SERIALIZE_MODES = ['none', 'text', 'binary'] as const;
export type SerializeMode = (typeof SERIALIZE_MODES)[number];

interface OptionInfo {
  readonly label: string;
  readonly description: string;
  /** What PostgreSQL does when the option is not given; 'analyze' is "as ANALYZE". */
  readonly byDefault: boolean | 'analyze';
  readonly needsAnalyze?: true;
}

/** Every EXPLAIN option but FORMAT, in the order that the controls show them. */
export const OPTIONS = {
  analyze: { label: 'Analyze', description: 'Run the statement and measure it.', byDefault: false },
  timing: { label: 'Timing', description: 'Time every node.', byDefault: 'analyze', needsAnalyze: true },
  buffers: { label: 'Buffers', description: 'Count the pages read and written.', byDefault: 'analyze' },
  io: {
    label: 'I/O',
    description: 'Show prefetching and read requests.',
    byDefault: false,
    needsAnalyze: true,
  },
  wal: { label: 'WAL', description: 'Count write-ahead log records.', byDefault: false, needsAnalyze: true },
  serialize: {
    label: 'Serialize',
    description: 'Convert the rows as if for a client.',
    byDefault: false,
    needsAnalyze: true,
  },
  costs: { label: 'Costs', description: 'Show the planner’s estimates.', byDefault: true },
  verbose: { label: 'Verbose', description: 'Add output columns and schema names.', byDefault: false },
  settings: { label: 'Settings', description: 'List changed planner settings.', byDefault: false },
  summary: { label: 'Summary', description: 'Add planning and execution time.', byDefault: 'analyze' },
  memory: { label: 'Memory', description: 'Show the planner’s memory use.', byDefault: false },
  generic_plan: { label: 'Generic plan', description: 'Plan $1, $2 … without values.', byDefault: false },
  debug: { label: 'Debug', description: 'Print the planner’s internal fields.', byDefault: false },
  range_table: { label: 'Range table', description: 'Print the range table.', byDefault: false },
  plan_advice: { label: 'Plan advice', description: 'Print advice that pins this plan.', byDefault: false },
} as const satisfies Record<string, OptionInfo>;

export type OptionName = keyof typeof OPTIONS;
export const OPTION_NAMES = Object.keys(OPTIONS) as readonly OptionName[];

/** An option that is absent is left to PostgreSQL's default. */
export type ExplainOptions = {
  readonly [Name in Exclude<OptionName, 'serialize'>]?: boolean;
} & { readonly serialize?: SerializeMode; readonly format?: Format };

export function isOptionName(name: string): name is OptionName {
  return Object.hasOwn(OPTIONS, name);
}

function needsAnalyze(name: OptionName): boolean {
  const info: OptionInfo = OPTIONS[name];
  return info.needsAnalyze === true;
}

export function isOn(options: ExplainOptions, name: OptionName): boolean {
  const value = options[name] ?? OPTIONS[name].byDefault;
  if (value === 'analyze') return options.analyze === true;
  return value !== false && value !== 'none';
}

/** Why `name` cannot be switched on beside `options`, or undefined when it can. */
export function whyUnavailable(options: ExplainOptions, name: OptionName): string | undefined {
  if (needsAnalyze(name) && !options.analyze) return 'Needs Analyze: it measures a run.';
  if (name === 'generic_plan' && options.analyze)
    return 'Not with Analyze: a plan without values cannot run.';
  if (name === 'analyze' && options.generic_plan)
    return 'Not with Generic plan: it has no values to run with.';
  return undefined;
}

/** The toolbar's options that still apply: those the SQL neither sets nor rules out. */
export function remainingOptions(toolbar: ExplainOptions, typed: ExplainOptions): ExplainOptions {
  const analyze = typed.analyze ?? (toolbar.analyze === true && !typed.generic_plan);
  const applies = (name: string): boolean => {
    if (name in typed) return false;
    if (name === 'analyze') return analyze;
    if (name === 'generic_plan') return !analyze;
    return analyze || !isOptionName(name) || !needsAnalyze(name);
  };
  return Object.fromEntries(
    Object.entries(toolbar).filter(([name, value]) => value !== undefined && applies(name)),
  );
}

/** Options as the items of an EXPLAIN list. */
export function optionItems(options: ExplainOptions): string[] {
  return Object.entries(options).map(([name, value]) =>
    (value === true ? name : `${name} ${value}`).toUpperCase(),
  );
}
