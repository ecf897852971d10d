import { DropdownMenu } from 'radix-ui';
import { EXAMPLES } from '../../engine/samples/examples.ts';
import { openExample } from '../state/actions.ts';
import { Menu } from '../ui/Menu.tsx';

const TOPICS = [...new Set(EXAMPLES.map((example) => example.topic))];

export function ExamplesMenu() {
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
