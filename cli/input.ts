import { createReadStream } from 'node:fs';
import type { Plan } from '../engine/plan/plan.ts';
import { decodeFile } from '../engine/read/decode.ts';
import { refuseIfTooLarge } from '../engine/read/limits.ts';
import { ReadError } from '../engine/read/errors.ts';
import type { ReadPlan } from '../engine/read/found.ts';
import { describeLines, readPlans } from '../engine/read/read.ts';
import { documentPlans, planFields } from '../engine/share/contents.ts';
import {
  isDocumentFile,
  newDocument,
  readDocumentFile,
  type PlanDocument,
} from '../engine/share/document.ts';
import { CommandFailure } from './failure.ts';

export interface Input {
  /** For messages. */
  readonly name: string;
  readonly text: string;
}

const FILE_ERRORS: Readonly<Record<string, string>> = {
  ENOENT: 'There is no such file.',
  EISDIR: 'This is a folder, not a file.',
  EACCES: 'The file may not be read.',
};

function readFailure(name: string, error: ReadError): CommandFailure {
  return new CommandFailure(
    `${name}${error.line ? `:${error.line}` : ''}: ${error.message}\n${error.remedy}`,
  );
}

/** Gives `read` the bytes of FILE, or of standard input when it is absent or `-`, and words what goes wrong. */
export async function withBytes<Value>(
  file: string | undefined,
  refuseSize: (bytes: number) => void,
  read: (bytes: Buffer<ArrayBuffer>, name: string) => Value | Promise<Value>,
): Promise<Value> {
  const isStdin = file === undefined || file === '-';
  const name = isStdin ? 'stdin' : file;
  try {
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of (isStdin ? process.stdin : createReadStream(file)) as AsyncIterable<Buffer>) {
      refuseSize((size += chunk.length));
      chunks.push(chunk);
    }
    return await read(Buffer.concat(chunks), name);
  } catch (error) {
    if (error instanceof ReadError) throw readFailure(name, error);
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new CommandFailure(`${name}: ${FILE_ERRORS[code] ?? message}`);
  }
}

export function readInput(file: string | undefined): Promise<Input> {
  return withBytes(file, refuseIfTooLarge, (bytes, name) => {
    const { text, warning } = decodeFile(bytes);
    if (warning) console.error(`${name}: ${warning}`);
    return { name, text };
  });
}

/** A Planscope file is read by `ofDocument`. What was guessed or passed over in other text is told on standard error. */
async function readEach<Item>(
  file: string | undefined,
  ofDocument: (document: PlanDocument) => Item[],
  ofPlan: (read: ReadPlan) => Item,
): Promise<Item[]> {
  const { name, text } = await readInput(file);
  try {
    if (isDocumentFile(text)) return ofDocument(readDocumentFile(text));
    const { plans, warnings } = readPlans(text);
    for (const { message, lines } of [...warnings, ...plans.flatMap((read) => read.warnings)]) {
      console.error(`${name}: warning, ${describeLines(lines)}: ${message}`);
    }
    return plans.map((read) => ofPlan({ ...read, warnings: [...warnings, ...read.warnings] }));
  } catch (error) {
    throw error instanceof ReadError ? readFailure(name, error) : error;
  }
}

function plansOf(document: PlanDocument): Plan[] {
  if (document.plan === undefined)
    throw new ReadError('This file holds a query but no plan.', 'Open it in the app and press Run.');
  return documentPlans(document).map(({ plan }) => plan);
}

/** The plans in FILE, in its order. */
export function readPlanFile(file: string | undefined): Promise<Plan[]> {
  return readEach(file, plansOf, ({ plan }) => plan);
}

/** A document for each plan in FILE. */
export function readDocuments(file: string | undefined): Promise<PlanDocument[]> {
  return readEach(
    file,
    (document) => {
      // Throws if the plan in it cannot be read.
      documentPlans(document);
      return [document];
    },
    ({ plan, query, warnings }) => newDocument({ query, ...planFields(plan, warnings) }),
  );
}
