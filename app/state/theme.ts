import { create } from 'zustand';
import { readStored, writeStored } from './storage.ts';

export type Theme = 'light' | 'dark';

const STORAGE_KEY = 'planscope.theme';
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

function currentTheme(): Theme {
  const chosen = readStored(STORAGE_KEY)?.theme;
  if (chosen === 'light' || chosen === 'dark') return chosen;
  return systemIsDark.matches ? 'dark' : 'light';
}

export const useTheme = create<Theme>(currentTheme);

function apply(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  useTheme.setState(theme, true);
}

export function toggleTheme(): void {
  const theme = useTheme.getState() === 'dark' ? 'light' : 'dark';
  writeStored(STORAGE_KEY, { theme });
  apply(theme);
}

export function followTheme(): void {
  apply(currentTheme());
  systemIsDark.addEventListener('change', () => apply(currentTheme()));
}

/** A colour of tokens.css as six hex digits, for what cannot use CSS variables. The build shortens #ffffff to #fff. */
export function themeColor(name: string): string {
  const value = getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
  return value.trim().replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3');
}
