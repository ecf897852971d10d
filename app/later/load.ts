import { useWorkbench } from '../state/workbench.ts';
import { useParts } from './later.tsx';

const NOT_LOADED = {
  kind: 'engine',
  message: 'Part of Planscope could not be loaded.',
  hint: 'Check your connection and reload the page. Your text is kept.',
} as const;

/** False when that failed, which is then on screen. */
export async function loadParts(): Promise<boolean> {
  try {
    useParts.setState({ ...(await import('./parts.ts')) });
    return true;
  } catch {
    useWorkbench.setState({ problem: NOT_LOADED });
    return false;
  }
}

/** True when a text may hold YAML or XML and their readers are not here yet. `retry` is called when they are. */
export function waitsForReaders(text: string, retry: () => void): boolean {
  if (useParts.getState().readRareFormatAt || !/Node-Type|Node Type:/.test(text)) return false;
  void loadParts().then((isLoaded) => isLoaded && retry());
  return true;
}
