/** Computes the answer for each key only once. */
export function memoize<Answer>(find: (key: string) => Answer): (key: string) => Answer {
  const known = new Map<string, Answer>();
  return (key) => {
    if (!known.has(key)) known.set(key, find(key));
    return known.get(key) as Answer;
  };
}

export function once<Answer>(find: () => Answer): () => Answer {
  const memoized = memoize(find);
  return () => memoized('');
}

/** Lists each item under every one of its keys. */
export function groupBy<Item>(items: Iterable<Item>, keysOf: (item: Item) => Iterable<string>): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    for (const key of new Set(keysOf(item))) {
      if (!groups.get(key)?.push(item)) groups.set(key, [item]);
    }
  }
  return groups;
}
