import { defineConfig } from '@playwright/test';
import { browserLaunchOptions } from './e2e/support/browser';

export default defineConfig({
  testDir: 'e2e',
  fullyParallel: true,
  forbidOnly: Boolean(process.env.CI),
  workers: 2,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  reporter: 'dot',
  use: { viewport: { width: 1280, height: 720 }, launchOptions: await browserLaunchOptions() },
});
