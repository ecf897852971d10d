import { concat } from '../../engine/postgres/bytes.ts';
import { assetFile, type AssetName } from '../../engine/postgres/assets.ts';
import { RunFailure } from '../../engine/postgres/errors.ts';

/** Downloads and unpacks one of the engine's files, reporting each piece as it arrives. */
export async function download(
  folder: URL,
  name: AssetName,
  onBytes: (count: number) => void,
): Promise<ArrayBuffer> {
  try {
    const response = await fetch(new URL(assetFile(name), folder));
    if (!response.ok || !response.body) throw new Error(`The server answered ${response.status}.`);
    const counter = new TransformStream<Uint8Array<ArrayBuffer>, BufferSource>({
      transform(chunk, controller) {
        onBytes(chunk.length);
        controller.enqueue(chunk);
      },
    });
    const reader = response.body
      .pipeThrough(counter)
      .pipeThrough(new DecompressionStream('gzip'))
      .getReader();
    const chunks: Uint8Array[] = [];
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) chunks.push(piece.value);
    return concat(chunks).buffer;
  } catch (error) {
    throw new RunFailure({
      kind: 'engine',
      message: 'PostgreSQL could not be downloaded.',
      detail: `${assetFile(name)}: ${error instanceof Error ? error.message : String(error)}`,
      hint: 'Check your connection and press Run to try again.',
    });
  }
}
