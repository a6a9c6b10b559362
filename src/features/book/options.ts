// The options of a book, from its rule, the `book` setting and the command line.
import type { BookOptions, Settings } from '../../api.js';
import type { Flags } from '../../core/request.js';
import { type Field, type Fields, FLAG, isObject, isText, TEXT, TEXTS } from '../../core/rules/fields.js';
import { LANGUAGES, languageOf } from './languages.js';

const PAGE_FILES: Field = [
  (value) => Array.isArray(value) && value.every((each) => isText(each) && /\.(pdf|ly)$/i.test(each)),
  'an array of .pdf or .ly files',
];
const LINES: Field = [(value) => isText(value) || TEXTS[0](value), 'a string, or an array of lines'];
const LANGUAGE: Field = [
  (value) => isText(value) && languageOf(String(value)) !== undefined,
  `one of ${Object.keys(LANGUAGES).join(', ')}`,
];

/** All options but `output`, which two books cannot share. */
export const SHARED_OPTIONS: Fields = {
  title: TEXT,
  subtitle: LINES,
  front: PAGE_FILES,
  back: PAGE_FILES,
  contents: FLAG,
  index: FLAG,
  facing: FLAG,
  sections: FLAG,
  language: LANGUAGE,
};

/** A flag wins over the setting of its name. `--title` wins over a rule's title too. */
export function completeOptions(given: BookOptions, { book = {} }: Settings, flags: Flags): BookOptions {
  // The rules are checked later, so this may be anything.
  if (!isObject(given)) return given;
  const defaults = Object.entries(book).filter(([name]) => Reflect.get(flags, name) === undefined);
  const entries = [...defaults, ...Object.entries(given), ['title', flags.title]];
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
