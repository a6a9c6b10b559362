import { ask } from '../../system/processes/start.js';

/** LilyPond opens non-ASCII names only in a UTF-8 locale. These variables give it one, and keep a working language. */
export async function utf8Locale(): Promise<Record<string, string>> {
  if (process.platform === 'win32') return {};
  const utf8 = process.platform === 'darwin' ? 'en_US.UTF-8' : 'C.UTF-8';
  const { failure, stdout, stderr } = await ask('locale', ['charmap']);
  // One category that is not installed makes LilyPond drop them all, and speak English.
  if (failure || stderr) return { LC_ALL: utf8, LANGUAGE: '' };
  if (stdout.trim() === 'UTF-8') return {};
  const { LC_ALL } = process.env;
  return LC_ALL ? { LC_ALL: '', LC_MESSAGES: LC_ALL, LC_CTYPE: utf8, LANG: LC_ALL } : { LC_CTYPE: utf8 };
}
