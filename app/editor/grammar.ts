import type { languages } from 'monaco-editor/editor.js';
import { COMMAND_WORDS, QUOTED_KEYWORDS } from '../../engine/sql/identifiers.ts';

export const KEYWORDS = [...QUOTED_KEYWORDS, ...COMMAND_WORDS];

export const LANGUAGE_CONFIGURATION: languages.LanguageConfiguration = {
  comments: { lineComment: '--', blockComment: ['/*', '*/'] },
  brackets: [
    ['(', ')'],
    ['[', ']'],
  ],
};

/** Monaco's own grammar for PostgreSQL knows no dollar quotes, escape strings or nested comments. */
export const GRAMMAR: languages.IMonarchLanguage = {
  ignoreCase: true,
  keywords: KEYWORDS,
  tokenizer: {
    root: [
      [/--.*/, 'comment'],
      [/\/\*/, 'comment', '@comment'],
      [/e'/, 'string', '@escapeString'],
      [/'/, 'string', '@string'],
      [/"[^"]*"?/, 'identifier'],
      [/\$\d+/, 'variable'],
      [/\$(\w*)\$/, { token: 'string', next: '@dollarString.tag$1' }],
      [/\d[\d_]*(\.\d+)?(e[+-]?\d+)?/, 'number'],
      [
        /[a-z_\u00a1-\uffff][\w$\u00a1-\uffff]*/,
        { cases: { '@keywords': 'keyword', '@default': 'identifier' } },
      ],
    ],
    comment: [
      [/\/\*/, 'comment', '@push'],
      [/\*\//, 'comment', '@pop'],
      [/[^/*]+|./, 'comment'],
    ],
    string: [
      [/[^']+/, 'string'],
      [/'/, 'string', '@pop'],
    ],
    escapeString: [
      [/[^'\\]+|\\.?|''/, 'string'],
      [/'/, 'string', '@pop'],
    ],
    dollarString: [
      [/\$(\w*)\$/, { cases: { '$S2==tag$1': { token: 'string', next: '@pop' }, '@default': 'string' } }],
      [/[^$]+|\$/, 'string'],
    ],
  },
};
