import { Option } from 'commander';
import type { Feature } from '../../core/feature.js';
import type { Step } from '../../core/plan/step.js';
import { EngravingAction, FeatureAction } from '../../core/rules/actions.js';
import { TEXT } from '../../core/rules/fields.js';
import { UserError } from '../../system/wording/errors.js';
import { INSTRUMENTS } from './instruments.js';
import { KEYS, playersIn, shiftsIn } from './values.js';

/** The flags, and the options of the same names in the rules. */
export interface Wishes {
  transpose?: string;
  for?: string;
}

declare module '../../core/request.js' {
  interface Flags extends Wishes {}
}

const SHIFT_ENDING = '-(?:up\\d\\d?|down\\d\\d?|in-[A-G](?:b|sharp)?)';
const PLAYER_ENDING = `-for-(?:${Object.keys(INSTRUMENTS).join('|')})(?:-high|-low)?`;

/** A flag that is given twice adds to its list. */
const addToList = (value: string, earlier?: string): string => (earlier === undefined ? value : `${earlier},${value}`);

export const transpose: Feature = {
  flags: [
    {
      option: new Option('--transpose <n>', 'move by +2, -3, to G').argParser(addToList),
      section: 'Build',
      values: [...KEYS, '+1', '+2', '+3', '-1', '-2', '-3'],
      takesList: true,
    },
    {
      option: new Option('--for <who>', 'write for Bb, viola').argParser(addToList),
      section: 'Build',
      joins: { flag: '--transpose', isExplained: true },
      values: Object.keys(INSTRUMENTS),
      takesList: true,
    },
  ],

  readFlags({ flags }) {
    const shifts = flags.transpose === undefined ? [] : shiftsIn(flags.transpose, '--transpose');
    const players = flags.for === undefined ? [] : playersIn(flags.for, '--for');
    const isPreview = Reflect.get(flags, 'preview');
    if (isPreview && Math.max(shifts.length, players.length) > 1) {
      const flag = shifts.length > 1 ? '--transpose' : '--for';
      throw new UserError('the preview shows one key at a time.', `Give ${flag} only one value.`);
    }
  },

  editionOptions: { transpose: TEXT, for: TEXT },

  editionsOf(step, flags) {
    const wishes = wishesOf(step);
    const isAskedFor = wishes && [flags, ...wishes].some((each) => (each.transpose ?? each.for) !== undefined);
    if (!isAskedFor) return undefined;
    return import('./editions.js').then(({ editionsOf }) => editionsOf(step, [flags, ...wishes]));
  },

  nameEnding: `(?:${SHIFT_ENDING}(?:${PLAYER_ENDING})?|${PLAYER_ENDING})`,
};

/** The options of the actions around a step, and then its own. A command has none. */
function wishesOf({ rule: { run }, within }: Step): Wishes[] | undefined {
  const hasOptions = run instanceof EngravingAction || run instanceof FeatureAction;
  return hasOptions ? [...within, run].map(({ options }) => options) : undefined;
}
