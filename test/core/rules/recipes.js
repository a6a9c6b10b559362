import fs from 'node:fs';
import { project, ROOT } from '../../helpers.js';
import { test } from '../../systems.js';

export function example(name) {
  const p = project({}, name);
  fs.cpSync(`${ROOT}examples/${name}`, p.dir, {
    recursive: true,
    filter: (path) => !/[\\/](output[^/]*|PDF|MIDI)$/.test(path),
  });
  return p;
}

/** The recipes that the matrix tests. */
export const NEED_OTHER_PROGRAMS = [
  'MIDI to audio',
  'A project that is not LilyPond',
  'A library too large for one machine',
];

export function sectionsOf(page, folder = 'docs') {
  const texts = fs.readFileSync(`${ROOT}${folder}/${page}`, 'utf8').split(/^## /m).slice(1);
  return texts.map((text) => ({ title: text.split('\n')[0], text }));
}

/** A recipe has the `files` that it starts from, what to do `before` it, and a `check` of its result. */
export function testRecipe({ title, text }, recipe) {
  const block = (language) => new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 's').exec(text)?.[1];
  test(`recipe: ${title}`, () => {
    const { files, before = 'true', check } = recipe;
    const p = project(files);
    if (block('ts')) p.write({ 'mkly-rules.ts': block('ts') });
    if (block('lilypond')) p.write({ [/In `(.*)`:/.exec(text)[1]]: block('lilypond') });
    p.sh(`set -e; ${before}\n${block('sh') ?? /name: Build\s+run: (.*)/.exec(block('yaml'))[1]}`);
    check(p);
  });
}
