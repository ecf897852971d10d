import { query } from './connection.ts';
import type { Machine } from './wasm/machine.ts';

/** Nothing runs checkpoints by itself here, so without this a long load keeps all its WAL in memory. */
export async function releaseWal(machine: Machine): Promise<void> {
  for (const step of ['SELECT pg_switch_wal()', 'CHECKPOINT (FLUSH_UNLOGGED)', 'CHECKPOINT'])
    await query(machine, step);
  const [current] = await query(machine, 'SELECT pg_walfile_name(pg_current_wal_insert_lsn())');
  machine.dropSpareWal(String(current?.[0]));
}

/** As a tar file that a machine can start from. */
export async function dataDirectory(machine: Machine): Promise<Blob> {
  await releaseWal(machine);
  return machine.dump();
}
