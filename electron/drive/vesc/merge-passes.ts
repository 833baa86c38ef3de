/**
 * Old firmware does not number its samples, but it can send a whole capture again. Each pass is then the capture
 * less a few samples, and two passes fill each other's holes. Where the order is in doubt, the longer pass stands.
 */
export function mergePasses<Item>(first: Item[], second: Item[], keyOf: (item: Item) => string): Item[] {
  const longer = second.length > first.length ? second : first;
  const [firstKeys, secondKeys] = [first.map(keyOf), second.map(keyOf)];
  const [inFirst, inSecond] = [new Set(firstKeys), new Set(secondKeys)];
  if (inFirst.size < first.length || inSecond.size < second.length) return longer;
  const merged: Item[] = [];
  let [left, right] = [0, 0];
  while (left < first.length || right < second.length) {
    const onlyFirst = left < first.length && !inSecond.has(firstKeys[left]);
    const onlySecond = right < second.length && !inFirst.has(secondKeys[right]);
    if (firstKeys[left] === secondKeys[right]) {
      merged.push(first[left++]);
      right++;
    } else if (onlyFirst === onlySecond) return longer;
    else merged.push(onlyFirst ? first[left++] : second[right++]);
  }
  return merged;
}
