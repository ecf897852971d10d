// The editor core and the few features that a SQL box needs; the package's index would bring all of them.
import 'monaco-editor/features/bracketMatching/register.js';
import 'monaco-editor/features/clipboard/register.js';
import 'monaco-editor/features/codicon/register.js';
import 'monaco-editor/features/comment/register.js';
import 'monaco-editor/features/find/register.js';
import 'monaco-editor/features/hover/register.js';
import 'monaco-editor/features/linesOperations/register.js';
import 'monaco-editor/features/multicursor/register.js';
import 'monaco-editor/features/placeholderText/register.js';
import 'monaco-editor/features/toggleTabFocusMode/register.js';
import 'monaco-editor/features/wordOperations/register.js';
import 'monaco-editor/editor/contrib/suggest/browser/suggestController.js';
import * as monaco from 'monaco-editor/editor.js';
import EditorWorker from 'monaco-editor/editor/editor.worker.js?worker';
import { completionsAt } from '../../engine/sql/completion.ts';
import { themeColor, useTheme } from '../state/theme.ts';
import { useWorkbench } from '../state/workbench.ts';
import { GRAMMAR, KEYWORDS, LANGUAGE_CONFIGURATION } from './grammar.ts';

export { monaco };
export const LANGUAGE = 'postgresql';

globalThis.MonacoEnvironment = { getWorker: () => new EditorWorker() };

monaco.languages.register({ id: LANGUAGE });
monaco.languages.setLanguageConfiguration(LANGUAGE, LANGUAGE_CONFIGURATION);
monaco.languages.setMonarchTokensProvider(LANGUAGE, GRAMMAR);

monaco.languages.registerCompletionItemProvider(LANGUAGE, {
  triggerCharacters: ['.'],
  provideCompletionItems(model, position) {
    const { Field, Struct, Keyword } = monaco.languages.CompletionItemKind;
    const word = model.getWordUntilPosition(position);
    const range = new monaco.Range(
      position.lineNumber,
      word.startColumn,
      position.lineNumber,
      word.endColumn,
    );
    const tables = useWorkbench.getState().schema ?? [];
    const { completions, isQualified } = completionsAt(model.getValue(), model.getOffsetAt(position), tables);
    const items = [
      ...completions.map(({ kind, text, detail }) => ({
        text,
        detail,
        kind: kind === 'table' ? Struct : Field,
      })),
      ...(isQualified ? [] : KEYWORDS).map((name) => ({
        text: name.toUpperCase(),
        detail: undefined,
        kind: Keyword,
      })),
    ];
    return {
      suggestions: items.map(({ text, detail, kind }, index) => ({
        label: { label: text, description: detail },
        insertText: text,
        sortText: String(index).padStart(6, '0'),
        kind,
        range,
      })),
    };
  },
});

/** Monaco cannot use CSS variables, so it is given their present values. */
function applyTheme(): void {
  const tokenColors = {
    keyword: 'code-keyword',
    string: 'code-string',
    number: 'code-number',
    comment: 'muted',
    variable: 'notice',
    '': 'text',
  };
  monaco.editor.defineTheme('planscope', {
    base: useTheme.getState() === 'dark' ? 'vs-dark' : 'vs',
    inherit: false,
    rules: Object.entries(tokenColors).map(([token, name]) => ({ token, foreground: themeColor(name) })),
    colors: {
      'editor.background': themeColor('surface'),
      'editor.foreground': themeColor('text'),
      'editorLineNumber.foreground': themeColor('muted'),
      'editorLineNumber.activeForeground': themeColor('text'),
      'editorWidget.background': themeColor('raised'),
      'editorError.foreground': themeColor('danger'),
      'editor.placeholder.foreground': themeColor('muted'),
      ...Object.fromEntries(
        [1, 2, 3].map((level) => [`editorBracketHighlight.foreground${level}`, themeColor('text')]),
      ),
    },
  });
  monaco.editor.setTheme('planscope');
}

applyTheme();
useTheme.subscribe(applyTheme);
void document.fonts.load('13px "JetBrains Mono"').then(monaco.editor.remeasureFonts, () => {});
