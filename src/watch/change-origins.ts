import { isSource } from '../disk/paths.js';

/** The clock that stamps files lags a little behind ours. */
const SLACK_MS = 15;

interface Spell {
  isCommand: boolean;
  began: number;
  ended: number;
}

/** Tells the user's saves from what mkly's own jobs write, which must not start a loop. The disk does not say. */
export class Authors {
  #spells: Spell[] = [];
  /** Files that have changed while no job ran, so are surely edited by the user. */
  readonly #edited = new Set<string>();
  /** For each file, how often it has changed during jobs since it last changed in peace. */
  readonly #echoes = new Map<string, number>();

  /** Notes the time during which a job runs. */
  async during<T>(isCommand: boolean, work: Promise<T>): Promise<T> {
    const spell = { isCommand, began: Date.now(), ended: Infinity };
    this.#spells = [...this.#spells.filter(({ ended }) => ended > spell.began - 10_000), spell];
    return work.finally(() => {
      spell.ended = Date.now();
    });
  }

  /**
   * - `user`: a save.
   * - `unsure`: a source that changed while a command ran. It counts for the engravings that read it too early.
   * - `echo`: the same yet again, so probably the command's doing. It must not start that command once more.
   * - `job`: no save.
   */
  of(file: string, time: number, isRead: boolean): 'user' | 'unsure' | 'echo' | 'job' {
    const spells = this.#spells.filter(({ began, ended }) => time >= began - SLACK_MS && time <= ended + SLACK_MS);
    if (spells.length === 0) {
      this.#edited.add(file);
      this.#echoes.clear();
      return 'user';
    }
    const mayBeRead = isRead || isSource(file);
    const byCommand = spells.some(({ isCommand }) => isCommand);
    if (mayBeRead && !byCommand) return 'user';
    const echoes = (this.#echoes.get(file) ?? 0) + 1;
    this.#echoes.set(file, echoes);
    if (mayBeRead) return echoes > 1 ? 'echo' : 'unsure';
    // Any other file gets a few chances to be a save, more if the user is known to edit it, and then is a job's.
    return echoes <= (this.#edited.has(file) ? 3 : byCommand ? 0 : 1) ? 'user' : 'job';
  }
}
