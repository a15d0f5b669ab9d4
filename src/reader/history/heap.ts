/** Nodes, highest generation first. */
export class Heap {
  private readonly keys: number[] = [];
  private readonly nodes: number[] = [];

  /** The highest generation; 0 when empty. */
  get top(): number {
    return this.keys[0] ?? 0;
  }

  push(node: number, key: number): void {
    const { keys, nodes } = this;
    let at = keys.length;
    for (let above = (at - 1) >> 1; at > 0 && (keys[above] ?? 0) < key; at = above, above = (at - 1) >> 1) {
      keys[at] = keys[above] ?? 0;
      nodes[at] = nodes[above] ?? 0;
    }
    keys[at] = key;
    nodes[at] = node;
  }

  pop(): number | undefined {
    const { keys, nodes } = this;
    const first = nodes[0];
    const key = keys.pop() ?? 0;
    const node = nodes.pop() ?? 0;
    if (keys.length === 0) return first;
    let at = 0;
    for (let below = 1; below < keys.length; at = below, below = 2 * at + 1) {
      if (below + 1 < keys.length && (keys[below + 1] ?? 0) > (keys[below] ?? 0)) below++;
      if ((keys[below] ?? 0) <= key) break;
      keys[at] = keys[below] ?? 0;
      nodes[at] = nodes[below] ?? 0;
    }
    keys[at] = key;
    nodes[at] = node;
    return first;
  }
}
