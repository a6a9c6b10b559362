// TypeScript lets a function return objects with extra fields, so a misspelt field has to be forbidden by its name.

/** Forbids every name that strays from all of `Fields` at some letter, and two that stop short. */
export type NoMisspellingOf<Fields> = { [Name in `${WrongStart<Fields>}${string}` | 'target' | 'desc']?: never };

/** A right start, and then a wrong letter. */
type WrongStart<Fields> = Exclude<`${StartOf<Fields>}${LetterOf<'abcdefghijklmnopqrstuvwxyz'>}`, StartOf<Fields>>;

/** For 'run': '', 'r', 'ru' or 'run'. */
type StartOf<Word> = Word extends `${infer First}${infer Rest}` ? '' | `${First}${StartOf<Rest>}` : '';

type LetterOf<Word> = Word extends `${infer First}${infer Rest}` ? First | LetterOf<Rest> : never;
