import { splitScript } from '../sql/split.ts';
import { readExplainPrefix } from '../sql/explain-syntax.ts';

const settingIn = (sql: string): string | undefined =>
  /^(?:SET|RESET)\s+(?:SESSION\s+|LOCAL\s+)?([\w.]+)/i.exec(sql)?.[1]?.toLowerCase();

/**
 * Whether a change would do the same in the Setup as just before the statement, where it was tried. It would not
 * when the script first makes or changes tables, or sets the same setting.
 */
export function canGoIntoSetup(change: string, scriptBefore: string): boolean {
  const changed = splitScript(change).statements.map(({ text }) => settingIn(text));
  return splitScript(scriptBefore).statements.every(({ text }) => {
    const name = settingIn(text);
    if (name !== undefined) return name !== 'all' && name !== 'search_path' && !changed.includes(name);
    return (
      !changed.includes(undefined) ||
      readExplainPrefix(text) !== undefined ||
      /^(?:SELECT|PREPARE|BEGIN)\b/i.test(text)
    );
  });
}
