/** Like `map`, with at most `concurrency` calls running at once. Even after a failure, it waits for them all. */
export async function mapConcurrently<Item, Answer>(
  items: readonly Item[],
  concurrency: number,
  work: (item: Item) => Promise<Answer>,
): Promise<Answer[]> {
  const answers: Answer[] = [];
  const queue = items.entries();
  async function workThroughQueue(): Promise<void> {
    for (const [index, item] of queue) answers[index] = await work(item);
  }
  const ends = await Promise.allSettled(Array.from({ length: concurrency }, workThroughQueue));
  const failure = ends.find((end) => end.status === 'rejected');
  if (failure) throw failure.reason;
  return answers;
}
