// Starts the browser for the dashboard's tests, benchmark and screenshots.
const { existsSync } = require('node:fs');
const { delimiter, join } = require('node:path');

// The headless shell comes first: it has no windows to draw, and so takes far less processor time.
const NAMES = [
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome.exe',
];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

/** The one that `CHROME_PATH` names, else an installed one, else the one inside @sparticuz/chromium. */
async function chromiumPath() {
  if (process.env.CHROME_PATH) return process.env.CHROME_PATH;
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const installed = [...onPath, ...USUAL_PLACES].find((path) => existsSync(path));
  if (installed) return installed;
  if (process.platform === 'linux' && process.arch === 'x64')
    return require('@sparticuz/chromium').executablePath();
  throw new Error('No browser was found. Install Chrome or Chromium, or set CHROME_PATH to one.');
}

async function launchChromium() {
  return require('playwright-core').chromium.launch({
    executablePath: await chromiumPath(),
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      // No name resolves, so neither the browser nor a page can reach past this machine.
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
    ],
  });
}

module.exports = { chromiumPath, launchChromium };
