// Finds the programs that the tests need, on Linux, macOS and Windows.
import { existsSync, statSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

const isFile = (path) => statSync(path, { throwIfNoEntry: false })?.isFile();

/** The full path of a program, given as a path or as a name in $PATH. */
export function findProgram(name) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(existsSync);
  const paths = /[\\/]/.test(name) ? [resolve(name)] : folders.map((folder) => resolve(folder, name));
  return paths.flatMap((path) => [path, `${path}.exe`]).find(isFile);
}

const ON_LINUX = ['chromium', 'chromium-browser', 'google-chrome', 'microsoft-edge'];
const ON_MACOS = ['Chromium', 'Google Chrome', 'Microsoft Edge'].map(
  (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
);
const ON_WINDOWS = [
  'Chromium/Application/chrome.exe',
  'Google/Chrome/Application/chrome.exe',
  'Microsoft/Edge/Application/msedge.exe',
].flatMap((path) =>
  ['LOCALAPPDATA', 'ProgramFiles', 'ProgramFiles(x86)']
    .filter((variable) => process.env[variable])
    .map((variable) => join(process.env[variable], path)),
);

/** The browser that $CHROMIUM names, or else Chromium, Chrome or Edge. */
export function findChromium() {
  const names = process.env.CHROMIUM ? [process.env.CHROMIUM] : [...ON_LINUX, ...ON_MACOS, ...ON_WINDOWS];
  return names.map(findProgram).find(Boolean);
}
