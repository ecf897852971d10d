/** SQL that makes or fills tables. Whatever is imported becomes one of these first. */
export interface Script {
  readonly name: string;
  readonly text: string;
  /** What cannot load is listed and the rest goes on, and tables are analyzed afterwards. Otherwise the first error ends it. */
  readonly isImport: boolean;
}

/** A statement that did not load. */
export interface LoadProblem {
  readonly line: number;
  /** Its beginning. */
  readonly statement: string;
  readonly cause: string;
}

export interface LoadReport {
  readonly name: string;
  readonly loadedCount: number;
  /** The first of `problemCount`. */
  readonly problems: readonly LoadProblem[];
  readonly problemCount: number;
  readonly isCutOff?: boolean;
  /** What was passed over or stood in for, at no loss to any plan. */
  readonly notes: readonly string[];
}

/** As a compiler would print them. */
export function reportLines({ name, problems, problemCount, notes }: LoadReport): string[] {
  return [
    ...problems.map(
      ({ line, statement, cause }) =>
        `${name}:${line}: not loaded: ${cause}${statement && `\n  ${statement}`}`,
    ),
    ...(problemCount > problems.length
      ? [`${name}: ${problemCount - problems.length} more statements were not loaded.`]
      : []),
    ...notes.map((note) => `${name}: ${note}`),
  ];
}

export type LoadProgress =
  | { readonly step: 'read' | 'analyze' | 'fill'; readonly name: string }
  | { readonly step: 'load'; readonly name: string; readonly fraction: number };

/** Tables, their indexes and a copy of both have to fit into a tab's memory. */
export const MAX_IMPORT_BYTES = 256 * 2 ** 20;

const HEAD_CHARACTERS = 65_536;

/** Written by pg_dump, with or without its comments. */
export const isPgDump = (text: string): boolean =>
  /^(?:-- PostgreSQL database (?:cluster )?dump|SELECT pg_catalog\.set_config\('search_path', '', false\))/m.test(
    text.slice(0, HEAD_CHARACTERS),
  );

/** A script that is meant to make a whole database, and that nobody is going to correct line by line. */
export const isDump = (text: string): boolean =>
  isPgDump(text) || /^(?:\\c(?:onnect)? |CREATE DATABASE )/im.test(text.slice(0, HEAD_CHARACTERS));
