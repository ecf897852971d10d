// npm runs this for `npm pack` and for an install from git. Both need dist/, and neither is sure to have installed
// the build tools.
import { execSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';

/**
 * A global install from git hands its --global down to the install that should bring the build tools. That one
 * links npm's temporary clone into the place of the package, which would then vanish with the clone.
 */
function undoLinkToClone() {
  const prefix = process.env.npm_config_global_prefix;
  if (!prefix || !basename(process.cwd()).startsWith('git-clone')) return;
  const installed = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'planscope');
  if (!existsSync(installed) || !lstatSync(installed).isSymbolicLink()) return;
  if (realpathSync(installed) !== realpathSync('.')) return;
  unlinkSync(installed);
  mkdirSync(installed);
}

/** @param {string} script */
function run(script) {
  const inherited = /^npm_config_(global|location|prefix|dry_run|json)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  // Standard output belongs to npm, which prints the tarball's name there.
  execSync(`npm run ${script}`, { env, stdio: ['ignore', 2, 2] });
}

// This marks that inner install, after which npm runs the script again.
if (!process.env._PACOTE_NO_PREPARE_) {
  undoLinkToClone();
  if (!existsSync('node_modules/vite')) run('setup');
  run('build');
}
