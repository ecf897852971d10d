import { isGroup, isList, isScalar, type Group, type Value } from '../../plan/value.ts';
import {
  LINE_FORMS,
  OMITTED_WHEN_EMPTY,
  OTHER_LINES,
  TEXT_UNITS,
  type KnownForm,
} from '../../text-lines/forms.ts';
import type { TextContext } from './context.ts';

/** Writes a property that takes lines of its own shape. `owner` is the group that holds it. */
export type BlockWriter = (context: TextContext, owner: Group, indent: number) => void;

export interface Vocabulary {
  readonly blocks: ReadonlyMap<string, BlockWriter>;
  /** Writes a group that is a plan node, and tells whether it was one. */
  writeNode(context: TextContext, group: Group, indent: number): boolean;
}

const FORMS_BY_NAME = new Map<string, KnownForm[]>();
for (const form of LINE_FORMS) {
  for (const name of form.names) FORMS_BY_NAME.set(name, [...(FORMS_BY_NAME.get(name) ?? []), form]);
}

function writeNested(context: TextContext, vocabulary: Vocabulary, value: Value, indent: number): void {
  if (isList(value)) for (const item of value) writeNested(context, vocabulary, item, indent);
  else if (!isGroup(value)) context.line(indent, String(value));
  else if (!vocabulary.writeNode(context, value, indent)) writeProperties(context, vocabulary, value, indent);
}

/** Writes a group's properties in their order, except those in `written`. */
export function writeProperties(
  context: TextContext,
  vocabulary: Vocabulary,
  group: Group,
  indent: number,
  written: Iterable<string> = [],
): void {
  const done = new Set(written);
  const printer = context.printer(group);
  for (const [name, value] of group) {
    if (done.has(name)) continue;
    const block = vocabulary.blocks.get(name);
    const form = FORMS_BY_NAME.get(name)?.find((candidate) => candidate.fits(group));
    if (block) block(context, group, indent);
    else if (form) {
      for (const held of form.names) done.add(held);
      const line = form.onlyIf && !printer.isWorthPrinting(form.onlyIf) ? undefined : form.write(printer);
      if (line !== undefined) context.line(indent, line);
    } else if (name === OTHER_LINES) writeNested(context, vocabulary, value, indent);
    else if (isScalar(value) || (isList(value) && value.every(isScalar))) {
      if (OMITTED_WHEN_EMPTY.has(name) && !printer.isWorthPrinting(name)) continue;
      const unit = TEXT_UNITS.get(name);
      context.line(indent, `${name}: ${printer.print(name)}${unit ? ` ${unit}` : ''}`);
    } else {
      context.line(indent, `${name}:`);
      writeNested(context, vocabulary, value, indent + 1);
    }
  }
}
