// Checks the objects that rules give against a description of their fields.
import { RulesError, suggest } from '../../system/wording/errors.js';

/** What a field must be: a test, its description for an error message, and the fields of an object. */
export type Field = [test: (value: unknown) => boolean, words: string, fields?: Fields];
export type Fields = Record<string, Field>;

export const isText = (value: unknown): boolean => typeof value === 'string' && !value.includes('\0');
export const isName = (value: unknown): boolean => isText(value) && value !== '';
export const isObject = (value: unknown): value is object =>
  typeof value === 'object' && !!value && !Array.isArray(value);

export const TEXT: Field = [isText, 'a string'];
export const NAME: Field = [isName, 'a string that is not empty'];
export const FLAG: Field = [(value) => typeof value === 'boolean', 'true or false'];
export const TEXTS: Field = [(value) => Array.isArray(value) && value.every(isText), 'an array of strings'];

export function checkFields(value: unknown, kinds: Fields, where: string, needed?: string): void {
  const fields = (): string => `The fields are ${Object.keys(kinds).join(', ')}.`;
  if (!isObject(value)) throw new RulesError(`${where} must be an object.`, fields());
  for (const [field, given] of Object.entries(value)) {
    const kind = Object.hasOwn(kinds, field) ? kinds[field] : undefined;
    if (!kind) {
      const near = suggest(field, Object.keys(kinds));
      throw new RulesError(`${where} has an unknown field "${field}".`, `${near}${fields()}`);
    }
    const [test, words, inner] = kind;
    if (given === undefined) continue;
    if (!test(given)) throw new RulesError(`${where}: "${field}" must be ${words}.`);
    if (inner) checkFields(given, inner, `${where}.${field}`);
  }
  if (needed && Reflect.get(value, needed) === undefined) {
    throw new RulesError(`${where} has no "${needed}".`, `Give it ${kinds[needed]?.[1]}.`);
  }
}
