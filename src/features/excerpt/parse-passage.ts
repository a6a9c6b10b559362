import { resolve } from 'node:path';
import { entriesOf } from '../../system/disk/listing.js';
import { isFile, slashed } from '../../system/disk/paths.js';
import { suggest, UserError } from '../../system/wording/errors.js';
import type { Passage } from './passage.js';

export function passageOfBars(text: string): Passage {
  const [, movement, from, to = from] = /^(?:([1-9]\d*):)?(\d+)(?:[-–](\d+))?$/.exec(text) ?? [];
  if (from === undefined || Number(to) < Number(from)) {
    throw new UserError(`"${text}" is no range of bars.`, 'Write 120-135, 120, or 3:20-27 for the third movement.');
  }
  return { movement: movement ? Number(movement) : undefined, numbers: [Number(from), Number(to)] };
}

/** Editors may add a column. */
export function passageAtLine(text: string): Passage {
  const [, name, line, column] = /^(.+?):([1-9]\d*)(?::([1-9]\d*))?$/s.exec(text) ?? [];
  if (!name)
    throw new UserError(`"${text}" is no place in a file.`, 'Write its name and a line, as in violin.ily:120.');
  const file = resolve(name);
  if (!isFile(file)) {
    const near = suggest(
      name,
      entriesOf(resolve(file, '..')).map((entry) => name.replace(/[^\\/]*$/, () => entry.name)),
    );
    throw new UserError(`there is no file "${name}".`, `${near}--at takes a path from the folder where mkly starts.`);
  }
  return { places: [[slashed(file), Number(line), column ? Number(column) - 1 : false]] };
}
