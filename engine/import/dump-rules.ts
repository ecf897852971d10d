import type { RunError } from '../postgres/errors.ts';
import { quoteIdentifier } from '../sql/identifiers.ts';
import { keyword, nextToken, tokens } from '../sql/tokens.ts';

const HEAD_WORDS = 12;
const OWNER_TAIL = / OWNER TO (?:[\w$]+|"(?:[^"]|"")+")$/i;

/** A statement's first words, in lower case, with `?` for a literal or a quoted name. */
export function headOf(text: string): string {
  const words: string[] = [];
  for (const token of tokens(text)) if (words.push(keyword(token) || '?') === HEAD_WORDS) break;
  return words.join(' ');
}

const ONE_DATABASE = 'Everything is loaded into one database, whatever the file calls it.';
const ONE_OWNER = 'Owners are passed over, so everything belongs to postgres.';

/** Statements that have no meaning here, by their first words. An empty note is not worth telling. */
const PASSED_OVER: readonly { head: RegExp; note: string; onlyInImports?: true }[] = [
  { head: /^(?:create|drop|comment on|security label for \S+ on) database\b/, note: ONE_DATABASE },
  { head: /^(?:grant|revoke)\b.* on database /, note: '', onlyInImports: true },
  { head: /^alter database /, note: '', onlyInImports: true },
  { head: /^(?:create|alter|comment on) subscription /, note: 'Subscriptions are passed over.' },
  { head: /^(?:set|reset) session authorization\b/, note: ONE_OWNER, onlyInImports: true },
  { head: /^(?:create|alter|drop|comment on) tablespace /, note: '', onlyInImports: true },
  // The text is UTF-8 by now, and the rest only says where or how long.
  {
    head: /^set (?:client_encoding|default_tablespace|default_with_oids|\w+_timeout) /,
    note: '',
    onlyInImports: true,
  },
];

/** Undefined for a statement that is to be run. */
export function noteOnSkipping(text: string, head: string, isImport: boolean): string | undefined {
  // A view runs with its owner's rights, and a dump does not hold the memberships that give them.
  if (isImport && head.startsWith('alter ') && OWNER_TAIL.test(text.slice(-200))) return ONE_OWNER;
  return PASSED_OVER.find((rule) => (isImport || !rule.onlyInImports) && rule.head.test(head))?.note;
}

/** What a dump says about its database that changes plans, as a statement for this session. */
export function databaseSetting(text: string, head: string): string | undefined {
  if (head.startsWith('create database ')) {
    const locale =
      /\b(?:ICU_|BUILTIN_)LOCALE\s*=?\s*('[^']*')/i.exec(text) ??
      /\b(?:LC_COLLATE|LOCALE)\s*=?\s*('[^']*')/i.exec(text);
    return locale ? `SET planscope.source_collation = ${locale[1]}` : undefined;
  }
  if (!/^alter database \S+ set (?!tablespace|default_transaction|session_|\w+_timeout)/.test(head))
    return undefined;
  const name = nextToken(text, nextToken(text, nextToken(text, 0)!.end)!.end)!;
  return text.slice(name.end).trim();
}

/** psql commands that change nothing in a database. */
export const isHarmlessPsql = (command: string): boolean =>
  /^\\(?:c|connect|restrict|unrestrict|encoding|echo|qecho|warn|timing|pset|x|t|a|q|d\w*|(?:un)?set [A-Z_]+)\b/.test(
    command,
  );

export interface StandIn {
  readonly sql: string;
  readonly kind: 'roles' | 'collations' | 'tablespaces';
  readonly name: string;
}

const UNDEFINED_OBJECT = '42704';

/** Something of the original server that a dump counts on and does not make. */
export function standInFor({ code, message }: RunError): StandIn | undefined {
  const [, what, name] =
    /^(role|collation|tablespace) "(.*?)" (?:for encoding "UTF8" )?does not exist$/s.exec(message) ?? [];
  if (code !== UNDEFINED_OBJECT || name === undefined) return undefined;
  const quoted = quoteIdentifier(name.replace(/^pg_catalog\./, ''));
  if (what === 'role') return { kind: 'roles', name, sql: `CREATE ROLE ${quoted}` };
  return what === 'collation'
    ? {
        kind: 'collations',
        name,
        sql: `CREATE COLLATION pg_catalog.${quoted} (provider = icu, locale = 'und')`,
      }
    : { kind: 'tablespaces', name, sql: `CREATE TABLESPACE ${quoted} LOCATION ''` };
}

export const STAND_IN_NOTES: Readonly<Record<StandIn['kind'], string>> = {
  roles: 'These roles were made, without rights of their own',
  collations: 'These collations are stood in for by Unicode’s default order',
  tablespaces: 'These tablespaces were made, with default costs',
};

/** The state that the statement asks for is there already: `pg_dump --clean` drops what a new database lacks. */
export function isHarmlessError({ code = '', message }: RunError, head: string): boolean {
  if (/^drop |^alter table .* drop (?:constraint|default|identity)/.test(head))
    return ['42P01', '42704', '42883', '3F000'].includes(code);
  return /^(?:schema "public"|role "postgres"|(?:language|extension) "plpgsql") already exists$/.test(
    message,
  );
}

export const isMissingExtension = ({ message }: RunError): boolean =>
  /^extension ".*" is not available$/.test(message);

/** What pg_dump sets for its own sake, and a query after it must not inherit. */
export const DUMP_SETTINGS = [
  'search_path',
  'check_function_bodies',
  'client_min_messages',
  'row_security',
  'xmloption',
  'default_transaction_read_only',
  'session_replication_role',
];

/** As pg_dump writes it, for a statement that makes a table or fills one. */
export function tableNamedIn(text: string): string | undefined {
  return /^(?:CREATE (?:UNLOGGED )?TABLE|COPY|INSERT INTO) ((?:[\w$.]|"[^"]*")+)/.exec(
    text.slice(0, 300),
  )?.[1];
}
