import { PGlite } from '@electric-sql/pglite';
import { parseTar } from 'nanotar';
import type { MemoryFileSystem } from './module.ts';

const { PGDATA } = PGlite.paths;
const OWNER_ONLY = 0o700;

/** The files keep the tar file's memory as their own, so it must not be used again. */
export function unpackInto(fs: MemoryFileSystem, root: string, tar: ArrayBuffer): void {
  const folders = new Set<string>();
  for (const { name, type, data = new Uint8Array() } of parseTar(tar)) {
    const path = `${root}/${name}`.replace(/\/\/+/g, '/');
    const folder = type === 'directory' ? path : path.slice(0, path.lastIndexOf('/'));
    if (!folders.has(folder)) fs.mkdirTree(folder, root === PGDATA ? OWNER_ONLY : undefined);
    folders.add(folder);
    if (type !== 'directory') fs.writeFile(path, data, { canOwn: true });
  }
}

/** A start from a copy of the files counts as one after a crash, which empties every table that has such a fork. */
export function keepUnloggedTables(fs: MemoryFileSystem): void {
  const folders = ['base', 'pg_tblspc'].map((name) => `${PGDATA}/${name}`);
  for (const folder of folders) {
    for (const name of fs.readdir(folder)) {
      if (name.endsWith('_init')) fs.unlink(`${folder}/${name}`);
      else if (!name.startsWith('.') && fs.isDir(fs.stat(`${folder}/${name}`).mode))
        folders.push(`${folder}/${name}`);
    }
  }
}

/** Deletes every WAL segment after `current`; PostgreSQL keeps them only to reuse the files. */
export function dropSpareWal(fs: MemoryFileSystem, current: string): void {
  const folder = `${PGDATA}/pg_wal`;
  for (const name of fs.readdir(folder)) {
    if (/^[0-9A-F]{24}$/.test(name) && name > current) fs.unlink(`${folder}/${name}`);
  }
}
