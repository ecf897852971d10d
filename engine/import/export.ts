import type { Script } from './script.ts';

const FIRST_LINE = '-- Planscope database, version 1\n';
/** The length lets a script hold any text, also a line like this one. */
const PART = /\n?-- Planscope script of (\d+) characters: (.*)\n/y;

export const isExport = (text: string): boolean => text.startsWith(FIRST_LINE);

/** A database as one SQL file, in pieces. psql reads it as it is, and Planscope takes it apart again. */
export function exportPieces(scripts: readonly Pick<Script, 'name' | 'text'>[]): string[] {
  return [
    FIRST_LINE,
    ...scripts.flatMap(({ name, text }) => [
      `\n-- Planscope script of ${text.length} characters: ${name.replace(/\s/g, ' ')}\n`,
      text,
      '\n;\n',
    ]),
  ];
}

/** The scripts of an exported database. Any other text is one script, as is an export that was edited. */
export function splitExport(text: string, name: string): Script[] {
  const scripts: Script[] = [];
  for (let at = FIRST_LINE.length; isExport(text); at += '\n;\n'.length) {
    if (text.slice(at, at + 100).trim() === '' && scripts.length > 0) return scripts;
    PART.lastIndex = at;
    const [heading, length, partName = name] = PART.exec(text) ?? [];
    if (!heading) break;
    const start = at + heading.length;
    at = start + Number(length);
    if (!text.startsWith('\n;', at)) break;
    scripts.push({ name: partName, text: text.slice(start, at), isImport: true });
  }
  return [{ name, text, isImport: true }];
}
