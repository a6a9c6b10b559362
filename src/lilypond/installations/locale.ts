import { ask } from '../../system/processes/start.js';

/** Variables that give LilyPond a UTF-8 locale, which it needs for non-ASCII names. They keep the user's language. */
export async function utf8Locale(): Promise<Record<string, string>> {
  if (process.platform === 'win32') return {};
  const utf8 = process.platform === 'darwin' ? 'en_US.UTF-8' : 'C.UTF-8';
  const { failure, stdout, stderr } = await ask('locale', ['charmap']);
  // If the locale of any LC_* category is not installed, LilyPond ignores them all and uses English.
  if (failure || stderr) return { LC_ALL: utf8, LANGUAGE: '' };
  if (stdout.trim() === 'UTF-8') return {};
  const { LC_ALL } = process.env;
  return LC_ALL ? { LC_ALL: '', LC_MESSAGES: LC_ALL, LC_CTYPE: utf8, LANG: LC_ALL } : { LC_CTYPE: utf8 };
}
