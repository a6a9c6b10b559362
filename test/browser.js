import assert from 'node:assert/strict';
import { chromium } from 'playwright-core';
import { findChromium } from '../bin/scripts/find-programs.mjs';

export function launchChromium() {
  const executablePath = findChromium();
  assert.ok(executablePath, 'Install Chromium, Chrome or Edge, or name one in CHROMIUM.');
  return chromium.launch({ executablePath });
}
