import { tick } from '../../engine/postgres/wasm/ticker.ts';

addEventListener('message', ({ data }: MessageEvent<SharedArrayBuffer>) => tick(data));
