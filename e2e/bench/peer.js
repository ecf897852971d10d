import { execSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import sirv from 'sirv';

export const PEER = 'pev2@1.21.0';
const FOLDER = `.cache/${PEER}`;

const PAGE = `<!doctype html>
<link rel="stylesheet" href="node_modules/bootstrap/dist/css/bootstrap.min.css">
<link rel="stylesheet" href="node_modules/pev2/dist/pev2.css">
<script src="node_modules/vue/dist/vue.global.prod.js"></script>
<script src="node_modules/pev2/dist/pev2.umd.js"></script>
<div id="app" class="d-flex flex-column vh-100"></div>`;

/** Installs the peer from npm, apart from our dependencies, and serves it through its public component. */
export async function servePeer() {
  if (!existsSync(`${FOLDER}/node_modules/pev2`)) {
    mkdirSync(FOLDER, { recursive: true });
    writeFileSync(`${FOLDER}/package.json`, '{}');
    execSync(`npm install --ignore-scripts --no-audit --no-fund ${PEER} vue@3 bootstrap@5`, {
      cwd: FOLDER,
      stdio: ['ignore', 2, 2],
    });
  }
  writeFileSync(`${FOLDER}/index.html`, PAGE);
  const server = createServer(sirv(FOLDER, { dev: true })).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    stop: () => server.close().closeAllConnections(),
  };
}
