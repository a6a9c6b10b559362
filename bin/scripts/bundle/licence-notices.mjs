import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ROOT, toAscii } from './compile.mjs';

/** These packages hold other people's code, and lack its notice. */
const INNER_NOTICES = { 'wasm-media-encoders': 'lame-notice.txt' };

/** A comment with the licence of each package that these files belong to. */
export function licenceNotices(sources) {
  const folders = new Set(sources.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  // Packages whose licence has the very same text share one copy of it.
  const namesByText = new Map();
  for (const { name, text } of [...folders].sort().map((folder) => noticeOf(resolve(ROOT, folder)))) {
    namesByText.set(text, [...(namesByText.get(text) ?? []), name]);
  }
  const notices = [...namesByText].map(([text, names]) => `${names.join('\n')}\n\n${text}`);
  const text = notices.join('\n\n----\n\n').replaceAll('*/', '* /').replace(/[“”]/g, '"');
  return `/*\n${toAscii(text)}\n*/`;
}

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  const text = file
    ? readFileSync(join(folder, file), 'utf8')
    : `Licence: ${license}. Author: ${author?.name ?? author}.`;
  const inner = INNER_NOTICES[name]
    ? `\n\n${readFileSync(join(import.meta.dirname, INNER_NOTICES[name]), 'utf8')}`
    : '';
  return { name: `${name} ${version}`, text: text.trim() + inner.trimEnd() };
}
