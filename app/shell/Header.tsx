import { FolderOpen } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import { EXAMPLES } from '../../engine/samples/examples.ts';
import { DatabaseMenu } from '../databases/DatabaseMenu.tsx';
import { HistoryButton } from '../history/HistoryButton.tsx';
import { UpdateButton } from '../offline/UpdateButton.tsx';
import { ShareButton } from '../share/ShareButton.tsx';
import { openExample, openFiles } from '../state/actions.ts';
import { FileButton } from '../ui/FileButton.tsx';
import { Menu } from '../ui/Menu.tsx';
import { EngineStatus } from './EngineStatus.tsx';
import { ShortcutsSheet } from './ShortcutsSheet.tsx';
import { ThemeButton } from './ThemeButton.tsx';

const TOPICS = [...new Set(EXAMPLES.map((example) => example.topic))];

function ExamplesMenu() {
  return (
    <Menu label="Examples" className="examples">
      {TOPICS.map((topic) => (
        <DropdownMenu.Group key={topic}>
          <DropdownMenu.Label className="heading menu-label">{topic}</DropdownMenu.Label>
          {EXAMPLES.filter((example) => example.topic === topic).map((example) => (
            <DropdownMenu.Item
              key={example.title}
              className="menu-item"
              onSelect={() => void openExample(example)}
            >
              {example.title}
            </DropdownMenu.Item>
          ))}
        </DropdownMenu.Group>
      ))}
    </Menu>
  );
}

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
