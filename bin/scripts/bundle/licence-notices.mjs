import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ROOT, toAscii } from './compile.mjs';

/** A comment with the licence of each package that these files belong to. */
export function licenceNotices(sources) {
  const folders = new Set(sources.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => noticeOf(resolve(ROOT, folder)));
  const text = notices.join('\n\n----\n\n').replaceAll('*/', '* /').replace(/[“”]/g, '"');
  return `/*\n${toAscii(text)}\n*/`;
}

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  const text = file
    ? readFileSync(join(folder, file), 'utf8')
    : `Licence: ${license}. Author: ${author?.name ?? author}.`;
  return `${name} ${version}\n\n${text.trim()}`;
}
