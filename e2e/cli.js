import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

export const COMMAND = fileURLToPath(new URL('../dist/cli/planscope.js', import.meta.url));

export function planscope(args, input = '') {
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], {
    input,
    env: {},
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr };
}

export async function startServer() {
  const server = spawn(process.execPath, [COMMAND, 'serve', '--port', '0']);
  const [output] = await once(server.stdout, 'data');
  return { url: String(output).trim(), stop: () => server.kill() };
}
