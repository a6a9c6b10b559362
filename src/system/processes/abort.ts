/** Calls `react` on an abort, even a past one, for as long as `work` lasts. */
export async function whileWorking<T>(work: Promise<T>, abort: AbortSignal, react: () => void): Promise<T> {
  if (abort.aborted) react();
  abort.addEventListener('abort', react);
  try {
    return await work;
  } finally {
    abort.removeEventListener('abort', react);
  }
}

/** Stops waiting for work that cannot be stopped itself. */
export function untilAborted<T>(work: Promise<T>, abort: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    whileWorking(work, abort, () => reject(abort.reason)).then(resolve, reject);
  });
}
