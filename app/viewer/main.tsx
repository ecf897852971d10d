import '../styles/tokens.css';
import '../styles/base.css';
import '../styles/controls.css';
import { createRoot } from 'react-dom/client';
import { useParts } from '../later/later.tsx';
import * as resultParts from '../later/result-parts.ts';
import { readDocumentFile } from '../../engine/share/document.ts';
import { onShortcut } from '../shell/shortcuts.ts';
import { showDocument } from '../state/documents.ts';
import { followTheme } from '../state/theme.ts';
import { ExportedPage } from './ExportedPage.tsx';

const shared = readDocumentFile(document.getElementById('document')!.textContent);
useParts.setState({ ...resultParts });
followTheme();
showDocument(shared);
addEventListener('keydown', onShortcut, { capture: true });
createRoot(document.getElementById('root')!).render(<ExportedPage document={shared} />);
