import { TriangleAlert } from 'lucide-react';
import { totalCharacters, unpack } from '../../engine/import/packed.ts';
import type { PlanDocument } from '../../engine/share/document.ts';
import { findDatabase, receivedScripts } from '../databases/databases.ts';

/** Packed, this is more than a link holds. Unpacked, it takes a second to pack again. */
const [MAX_PACKED_BYTES, MAX_CHARACTERS] = [1_500_000, 16_000_000];

/** With the scripts of its database, if that is here and small enough. */
export async function withItsDatabase(document: PlanDocument): Promise<PlanDocument> {
  const { ownDatabase: reference } = document;
  if (!reference) return document;
  const stored = findDatabase(reference);
  if (!stored)
    return { ...document, ownDatabase: { ...reference, scripts: receivedScripts.get(reference.revision) } };
  const packedBytes = stored.scripts.reduce((sum, { packed }) => sum + packed.size, 0);
  if (packedBytes > MAX_PACKED_BYTES || totalCharacters(stored.scripts) > MAX_CHARACTERS) return document;
  const scripts = await Promise.all(stored.scripts.map(unpack)).catch(() => undefined);
  return {
    ...document,
    ownDatabase: {
      ...reference,
      revision: stored.revision,
      scripts: scripts?.map(({ name, text }) => ({ name, text })),
    },
  };
}

interface Props {
  readonly database: NonNullable<PlanDocument['ownDatabase']>;
  readonly isWanted: boolean;
  readonly fitsLink: boolean;
  onChange(isWanted: boolean): void;
}

export function CarriedDatabase({ database, isWanted, fitsLink, onChange }: Props) {
  const { name, scripts } = database;
  const cause = scripts || findDatabase(database) ? 'does not fit into a link' : 'is not in this browser';
  return (
    <>
      {(!scripts || (isWanted && !fitsLink)) && (
        <p className="caveat warning" role="status">
          <TriangleAlert />
          The database “{name}” {cause}, so this one shows the plan but cannot run the query.{' '}
          {scripts ? 'The Planscope file holds it.' : 'Send its export too, from Database ▸ Manage.'}
        </p>
      )}
      {scripts && isWanted && (
        <p className="caveat warning">
          <TriangleAlert />
          This shares all that was imported into “{name}”: every row, and every sample value in its
          statistics.
        </p>
      )}
      {scripts && (
        <label className="share-option">
          <input type="checkbox" checked={isWanted} onChange={({ target }) => onChange(target.checked)} />
          <b>Include the database “{name}”</b>
          <span className="muted">Whoever opens it can then run the query.</span>
        </label>
      )}
    </>
  );
}
