/** A binary heap, least key first. With `passesEquals`, a new item rises past those with the same key. */
export class Heap<Item> {
  /** In no order, but for the first. */
  readonly items: Item[] = [];
  private readonly keyOf: (item: Item) => number;
  private readonly passesEquals: boolean;

  constructor(keyOf: (item: Item) => number, { passesEquals }: { passesEquals: boolean }) {
    this.keyOf = keyOf;
    this.passesEquals = passesEquals;
  }

  get size(): number {
    return this.items.length;
  }

  peek(): Item | undefined {
    return this.items[0];
  }

  push(item: Item): void {
    const { items, keyOf, passesEquals } = this;
    const key = keyOf(item);
    let place = items.length;
    while (place > 0) {
      const parent = (place - 1) >> 1;
      const above = keyOf(items[parent]);
      if (!(above > key || (passesEquals && above === key))) break;
      items[place] = items[parent];
      place = parent;
    }
    items[place] = item;
  }

  pop(): Item | undefined {
    const { items, keyOf } = this;
    const top = items[0];
    const last = items.pop();
    if (last === undefined || items.length === 0) return top;
    const key = keyOf(last);
    let place = 0;
    for (let child = 1; child < items.length; child = 2 * place + 1) {
      if (child + 1 < items.length && keyOf(items[child + 1]) < keyOf(items[child])) child++;
      if (keyOf(items[child]) >= key) break;
      items[place] = items[child];
      place = child;
    }
    items[place] = last;
    return top;
  }
}
