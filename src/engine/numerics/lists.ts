/**
 * `items.map`, for a list that inner loops will read. V8 lays out `map`'s result in another way once it has compiled
 * the caller, dozens of fits later, and must then compile every one of those loops again.
 */
export function listOf<Item, Result>(items: readonly Item[], of: (item: Item, at: number) => Result): Result[] {
  const list: Result[] = [];
  for (let at = 0; at < items.length; at++) list.push(of(items[at], at));
  return list;
}
