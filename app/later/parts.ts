// Everything that the first plan can be drawn without.
export { readRareFormatAt } from '../../engine/read/rare-formats.ts';
export { DatabaseMenu } from '../databases/DatabaseMenu.tsx';
export { OptionsMenu } from '../editor/OptionsMenu.tsx';
export { RunMenu } from '../editor/RunMenu.tsx';
export { HistoryButton } from '../history/HistoryButton.tsx';
export { SchemaBrowser } from '../schema/SchemaBrowser.tsx';
export { ShareButton } from '../share/ShareButton.tsx';
export { ExamplesMenu } from '../shell/ExamplesMenu.tsx';
export { ShortcutsSheet } from '../shell/ShortcutsSheet.tsx';
export * from './result-parts.ts';
