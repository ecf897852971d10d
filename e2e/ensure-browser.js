import { chromium } from '@playwright/test';
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { findChromium } from './browser.js';

const succeeds = (command) => spawnSync(command, { shell: true, stdio: 'inherit' }).status === 0;

if (!findChromium() && !existsSync(chromium.executablePath())) {
  const canUseApt = process.getuid?.() === 0 && existsSync('/usr/bin/apt-get');
  const installed =
    (canUseApt &&
      succeeds('apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq chromium')) ||
    succeeds('npx playwright install chromium');
  if (!installed) {
    console.error('No Chromium was found, and none could be installed. Set PLANSCOPE_CHROMIUM to its path.');
    process.exit(1);
  }
}
