import { ChartColumn, Database, Settings2, Upload, type LucideIcon } from 'lucide-react';
import { Dialog, DropdownMenu } from 'radix-ui';
import { lazy, Suspense } from 'react';
import { DATABASE_NAMES, DATABASES } from '../../engine/samples/databases.ts';
import { chooseDatabase } from '../state/actions.ts';
import { useDraft } from '../state/draft.ts';
import { Menu, MenuCheck } from '../ui/Menu.tsx';
import { Placeholder } from '../ui/Placeholder.tsx';
import { Sheet } from '../ui/Sheet.tsx';
import './databases.css';
import { findDatabase, useDatabases } from './databases.ts';
import { describeSummary } from './describe.ts';
import { showImport, useImportMode } from './opening.ts';

const ImportDialog = lazy(() => import('./ImportDialog.tsx'));
const DatabaseList = lazy(() => import('./DatabaseList.tsx'));

function Choice({
  value,
  name,
  about,
  onSelect,
}: Readonly<Record<'value' | 'name' | 'about', string>> & { onSelect(): void }) {
  return (
    <DropdownMenu.RadioItem value={value} className="menu-item" onSelect={onSelect}>
      <MenuCheck />
      <span className="clip">
        <b>{name}</b>
        <br />
        <span className="muted">{about}</span>
      </span>
    </DropdownMenu.RadioItem>
  );
}

function Command({
  icon: Icon,
  children,
  onSelect,
}: {
  readonly icon: LucideIcon;
  readonly children: string;
  onSelect(): void;
}) {
  return (
    <DropdownMenu.Item className="menu-item" onSelect={onSelect}>
      <Icon className="muted" />
      {children}
    </DropdownMenu.Item>
  );
}

export function DatabaseMenu() {
  const database = useDraft((draft) => draft.database);
  const own = useDraft((draft) => draft.ownDatabase);
  const { list, isOpen } = useDatabases();
  const isImporting = useImportMode() !== undefined;
  const label = (
    <>
      <Database className="muted" />
      <span className="muted wide-only">Database:</span>{' '}
      <span className="clip database-name">{own?.name ?? database}</span>
    </>
  );
  return (
    <>
      <Menu label={label} className="database-menu">
        <DropdownMenu.RadioGroup value={own ? (findDatabase(own, list)?.id ?? '') : database}>
          {DATABASE_NAMES.map((name) => (
            <Choice
              key={name}
              value={name}
              name={name}
              about={DATABASES[name]}
              onSelect={() => chooseDatabase(name)}
            />
          ))}
          {list.map((listed) => (
            <Choice
              key={listed.id}
              value={listed.id}
              name={listed.name}
              about={describeSummary(listed.summary)}
              onSelect={() => chooseDatabase(listed)}
            />
          ))}
        </DropdownMenu.RadioGroup>
        <DropdownMenu.Separator className="menu-separator" />
        <Command icon={Upload} onSelect={() => void showImport({})}>
          Import a dump or CSV…
        </Command>
        <Command icon={ChartColumn} onSelect={() => void showImport({ mode: 'statistics' })}>
          Plan like production…
        </Command>
        {list.length > 0 && (
          <Command icon={Settings2} onSelect={() => useDatabases.setState({ isOpen: true })}>
            Manage…
          </Command>
        )}
      </Menu>
      <Suspense>{isImporting && <ImportDialog />}</Suspense>
      <Dialog.Root open={isOpen} onOpenChange={(open) => useDatabases.setState({ isOpen: open })}>
        <Sheet title="Your databases" className="databases">
          <Suspense fallback={<Placeholder title="Reading the list…" />}>
            <DatabaseList />
          </Suspense>
        </Sheet>
      </Dialog.Root>
    </>
  );
}
