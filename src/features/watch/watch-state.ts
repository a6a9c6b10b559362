/**
 * The states of a watch. It starts in `queued`, and `close` leads from any state to `closed`.
 *
 *                 change                 commandsEnded                  change
 *     watching ------------> queued -------------------> planning ---------------> outdated
 *        ^                     ^                            |                         |
 *        |                     +----------------------------|------- planEnded -------+
 *        +-------------------- planEnded -------------------+
 *
 * `replan` follows the same arrows as `change`. A build is not a state: planning starts it, and it runs in the
 * background until it ends or is cancelled.
 */
export type WatchState =
  /** The last plan is current. */
  | { name: 'watching'; rerunCommands: boolean }
  /** A plan is needed, but must wait for running commands, which have the terminal and may be writing sources. */
  | { name: 'queued'; rerunCommands: boolean }
  /** A plan is being made, and its build started. */
  | { name: 'planning'; rerunCommands: boolean }
  /** Like `planning`, but something has changed meanwhile, so another plan must follow. */
  | { name: 'outdated'; rerunCommands: boolean }
  | { name: 'closed' };

export type WatchEvent =
  /** Files or the branch changed. `isByCommand` is true if only a command's own writes did. */
  | { name: 'change'; isByCommand: boolean }
  /** Nothing changed on disk, but the watch listener wants other jobs. */
  | { name: 'replan' }
  | { name: 'commandsEnded' }
  | { name: 'planEnded' }
  | { name: 'close' };

export const INITIAL_STATE: WatchState = { name: 'queued', rerunCommands: true };

const AFTER_CHANGE = { watching: 'queued', queued: 'queued', planning: 'outdated', outdated: 'outdated' } as const;

/** `rerunCommands` says whether a job that runs again makes the commands after it run again too. */
export function nextState(state: WatchState, event: WatchEvent): WatchState {
  if (state.name === 'closed') return state;
  switch (event.name) {
    case 'change': {
      // A command's own writes must not start it again, or it would loop. A save that still waits for a plan does.
      const isPlanPending = state.name === 'queued' || state.name === 'outdated';
      const rerunCommands = !event.isByCommand || (isPlanPending && state.rerunCommands);
      return { name: AFTER_CHANGE[state.name], rerunCommands };
    }
    case 'replan':
      return { ...state, name: AFTER_CHANGE[state.name] };
    case 'commandsEnded':
      return state.name === 'queued' ? { ...state, name: 'planning' } : state;
    case 'planEnded':
      if (state.name === 'planning') return { ...state, name: 'watching' };
      if (state.name === 'outdated') return { ...state, name: 'queued' };
      return state;
    case 'close':
      return { name: 'closed' };
  }
}
