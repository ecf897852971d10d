// npm runs this for `npm pack` and for an install from git. Both need dist/, and neither is sure to have installed
// the build tools: a global install from git hands its --global down to the install that should bring them.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_config_(global|location|prefix|dry_run|json)$/i.test(name),
  ),
);

// Standard output belongs to npm, which prints the tarball's name there.
const run = (/** @type {string} */ script) => execSync(`npm run ${script}`, { env, stdio: ['ignore', 2, 2] });

if (!existsSync('node_modules/vite')) run('setup');
run('build');
