import { useState, type ReactNode } from 'react';
import { formatCount } from '../../engine/analysis/quantities.ts';
import { Segments } from '../ui/Segments.tsx';
import { startFill } from './importing.ts';

const SIZES = [100, 1000, 10_000, 100_000].map((rows) => ({ value: String(rows), label: formatCount(rows) }));

export function FillForm({ children }: { readonly children: ReactNode }) {
  const [rows, setRows] = useState('10000');
  return (
    <>
      <p>
        Each table without rows gets made-up ones that respect its types, checks, keys and foreign keys. They
        are the same each time. Their distribution is not yours, so for your server’s plans, use its
        statistics.
      </p>
      {children}
      <footer>
        <span className="muted">Rows per table</span>
        <Segments label="Rows per table" value={rows} segments={SIZES} onChange={setRows} />
        <span className="spacer" />
        <button type="button" className="button primary" onClick={() => void startFill(Number(rows))}>
          Fill
        </button>
      </footer>
    </>
  );
}
