import {
  ChartColumn,
  FileCode,
  LoaderCircle,
  Table,
  TriangleAlert,
  Upload,
  X,
  type LucideIcon,
} from 'lucide-react';
import { formatBytes } from '../../engine/analysis/quantities.ts';
import { MAX_IMPORT_BYTES } from '../../engine/import/script.ts';
import type { SourceKind } from '../../engine/import/source-kinds.ts';
import { FileButton } from '../ui/FileButton.tsx';
import { IconButton } from '../ui/IconButton.tsx';
import { ProblemBox } from '../ui/ProblemDetails.tsx';
import { CsvPreview } from './CsvPreview.tsx';
import { addFiles, inspect, removeItem, useImport, type Item } from './importing.ts';
import { useImportMode } from './opening.ts';

const KINDS: Readonly<Record<SourceKind, { icon: LucideIcon; label: string }>> = {
  schema: { icon: FileCode, label: 'SQL with tables' },
  script: { icon: FileCode, label: 'SQL' },
  table: { icon: Table, label: 'One table' },
  statistics: { icon: ChartColumn, label: 'Statistics' },
};

const ENCODINGS = {
  'windows-1252': 'Western',
  macintosh: 'Western (Mac)',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  'windows-1257': 'Baltic',
  'windows-1258': 'Vietnamese',
  'windows-874': 'Thai',
  shift_jis: 'Japanese',
  gb18030: 'Chinese, simplified',
  big5: 'Chinese, traditional',
  'euc-kr': 'Korean',
};

function FileRow({ item }: { readonly item: Item }) {
  const { id, name, file, inspected, error, layout, encoding } = item;
  const { icon: Icon, label } = inspected
    ? KINDS[inspected.kind]
    : { icon: error ? TriangleAlert : LoaderCircle, label: '' };
  return (
    <li aria-label={name}>
      <header>
        <Icon className={inspected || error ? 'muted' : 'spinning'} />
        <b className="clip">{name}</b>
        <span className="muted spacer">{[label, formatBytes(file.size)].filter(Boolean).join(' · ')}</span>
        {(inspected?.isEncodingGuessed || encoding) && (
          <label className="chips muted">
            Not UTF-8. Read as
            <select
              className="field"
              value={encoding}
              onChange={({ target }) => inspect({ ...item, encoding: target.value })}
            >
              {Object.entries(ENCODINGS).map(([value, script]) => (
                <option key={value} value={value}>
                  {script}
                </option>
              ))}
            </select>
          </label>
        )}
        <IconButton icon={X} label={`Take out ${name}`} onClick={() => removeItem(id)} />
      </header>
      {error && <ProblemBox problem={error} />}
      {inspected?.hasStatistics && (
        <p className="caveat">
          It holds sample values from the tables. They stay in this browser unless you share the database.
        </p>
      )}
      {inspected?.warnings.map((warning) => (
        <p key={warning} className="caveat warning">
          {warning}
        </p>
      ))}
      {inspected && layout && <CsvPreview item={item} layout={layout} />}
    </li>
  );
}

export function FileList() {
  const items = useImport((state) => state.items);
  const isAlone = useImportMode() === 'files' && items.length === 0;
  return (
    <>
      {items.length > 0 && (
        <ul className="import-files">
          {items.map((item) => (
            <FileRow key={item.id} item={item} />
          ))}
        </ul>
      )}
      <div className={isAlone ? 'drop-zone large' : 'drop-zone'}>
        <FileButton icon={Upload} label="Choose files" onFiles={async (files) => addFiles(files)} />
        <span className="muted">or drop them here</span>
        {isAlone && (
          <p className="muted">
            Plain pg_dump files and SQL scripts, gzipped too, and CSV or TSV as spreadsheets save them. Up to{' '}
            {formatBytes(MAX_IMPORT_BYTES)}. They are read in this browser and are not uploaded.
          </p>
        )}
      </div>
    </>
  );
}
