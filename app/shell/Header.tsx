import { FolderOpen } from 'lucide-react';
import { later } from '../later/later.tsx';
import { UpdateButton } from '../offline/UpdateButton.tsx';
import { openFiles } from '../state/actions.ts';
import { FileButton } from '../ui/FileButton.tsx';
import { EngineStatus } from './EngineStatus.tsx';
import { ThemeButton } from './ThemeButton.tsx';

/** About the room that a control will take, so that the others stay where they are. */
const gap = (width: number) => <span className="header-gap" style={{ width }} />;

const ExamplesMenu = later('ExamplesMenu', gap(100));
const DatabaseMenu = later('DatabaseMenu', gap(160));
const HistoryButton = later('HistoryButton');
const ShareButton = later('ShareButton', gap(78));
const ShortcutsSheet = later('ShortcutsSheet', gap(28));

export function Header() {
  return (
    <header className="header">
      <h1>
        <img src="icon.svg" alt="" width={22} height={22} />
        <span className="wide-only">Planscope</span>
      </h1>
      <ExamplesMenu />
      <DatabaseMenu />
      <FileButton icon={FolderOpen} label="Open file" onFiles={openFiles} />
      <HistoryButton />
      <span className="spacer" />
      <EngineStatus />
      <UpdateButton />
      <ShareButton />
      <ShortcutsSheet />
      <ThemeButton />
    </header>
  );
}
