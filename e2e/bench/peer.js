import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { serveFolder } from './measure.js';

export const PEER = 'pev2@1.21.0';
export const PEER_SCRIPTS = ['vue/dist/vue.global.prod.js', 'pev2/dist/pev2.umd.js'].map(
  (path) => `.cache/${PEER}/node_modules/${path}`,
);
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
  return serveFolder(FOLDER);
}
