// A function action may start work and not await it. Only Node knows whether the rule then caught its failure.
import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from '../../system/memoize.js';

const owner = new AsyncLocalStorage<UnhandledRejections>();
const owners = new WeakMap<Promise<unknown>, UnhandledRejections>();

/** The rejections that nothing has handled so far, among the promises that one action made. */
export class UnhandledRejections {
  readonly errors = new Map<Promise<unknown>, unknown>();
  /** After this, a rejection has no job to fail, and ends mkly as any uncaught error does. */
  isClosed = false;

  collect<T>(action: () => T): T {
    listen();
    return owner.run(this, action);
  }
}

const listen = once(() => {
  process.on('unhandledRejection', (error, promise) => {
    const rejections = owner.getStore();
    if (!rejections || rejections.isClosed) throw error;
    rejections.errors.set(promise, error);
    owners.set(promise, rejections);
  });
  // A rule may await a promise some time after it was rejected.
  process.on('rejectionHandled', (promise) => owners.get(promise)?.errors.delete(promise));
});
