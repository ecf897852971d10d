import { ChevronDown, Repeat } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import { run } from '../state/actions.ts';
import { setOption, useDraft } from '../state/draft.ts';

const TIMES = 5;

function runRepeatedly(): void {
  if (!useDraft.getState().options.generic_plan) setOption({ analyze: true });
  run(TIMES);
}

export function RunMenu() {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger className="button primary run-more" aria-label="Repeat">
        <ChevronDown />
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content className="popup" align="start" sideOffset={4} collisionPadding={8}>
          <DropdownMenu.Item className="menu-item" onSelect={runRepeatedly}>
            <Repeat className="muted" />
            <span>
              <b>Run {TIMES} times</b>
              <br />
              <span className="muted">Shows the median run, and the spread</span>
            </span>
          </DropdownMenu.Item>
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
