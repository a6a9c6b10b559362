/** Works out the answer for each key only once. */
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
