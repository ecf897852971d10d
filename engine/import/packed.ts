import type { Script } from './script.ts';

/** A script as it is stored. */
export interface PackedScript {
  readonly name: string;
  readonly characters: number;
  /** Its UTF-8, gzipped. */
  readonly packed: Blob;
}

export async function pack({ name, text }: Pick<Script, 'name' | 'text'>): Promise<PackedScript> {
  const packed = await new Response(
    new Blob([text]).stream().pipeThrough(new CompressionStream('gzip')),
  ).blob();
  return { name, characters: text.length, packed };
}

export async function unpack({ name, packed }: PackedScript): Promise<Script> {
  const text = await new Response(packed.stream().pipeThrough(new DecompressionStream('gzip'))).text();
  return { name, text, isImport: true };
}

export const totalCharacters = (scripts: readonly PackedScript[]): number =>
  scripts.reduce((sum, { characters }) => sum + characters, 0);
