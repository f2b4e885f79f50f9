/** One read, or a group of earlier nodes. */
export type TraceNode = string | number[];

/** A read that many jobs may share. It notes its node in the table that last took it, which saves a search for its text. */
export interface Recordable {
  text: string;
  table?: number;
  node?: number;
}

let tables = 0;

const HOLDS = -1;
const LARGEST_GROUP = 32;
const AVERAGE_GROUP = 16;

const mix = (hash: number, next: number) => Math.imul(hash ^ next, 0x01000193) ^ (hash >>> 15);

const keyOf = (group: number[]) => group.reduce(mix, 0x811c9dc5 | 0) >> 1;
const areEqual = (a: number[], b: number[]) => a.length === b.length && a.every((child, at) => child === b[at]);

/**
 * What every job read, with each distinct read and each distinct run of reads kept once. A long trace is cut where
 * its own content says, so a menu that N pages all read is cut alike in each, and costs N nodes and not N².
 */
export class Traces {
  readonly nodes: TraceNode[];
  readonly #reads = new Map<string, number>();
  /** By a hash of their children. Of two with one hash, the later is found, and the earlier at worst kept twice. */
  readonly #groups = new Map<number, number>();
  readonly #hashes: number[] = [];
  readonly #number = ++tables;
  #indexed = 0;

  constructor(nodes: TraceNode[] = []) {
    this.nodes = nodes;
  }

  /** Returns the node that stands for all of `reads`. */
  add(reads: Iterable<Recordable>): number {
    let level: number[] = [];
    for (const read of reads) {
      if (read.table !== this.#number) read.node = this.#intern(read.text);
      read.table = this.#number;
      level.push(read.node!);
    }
    while (level.length > LARGEST_GROUP) level = this.#grouped(level);
    return this.#intern(level);
  }

  /** Adds the nodes of another table, and returns where each now is. `places` are those of its earlier nodes. */
  absorb(nodes: readonly TraceNode[], places: number[] = []): number[] {
    for (const node of nodes) {
      places.push(this.#intern(typeof node === 'string' ? node : node.map((at) => places[at]!)));
    }
    return places;
  }

  /** Returns a function that finds a trace's first read that no longer holds. Each node is tried once. */
  checker(holds: (read: string) => boolean): (trace: number) => string | undefined {
    // 0 for a node that is not tried yet, else HOLDS or one more than its first read that does not. A save tries few
    // nodes, and such an array costs nothing until it is touched.
    const verdicts = new Int32Array(this.nodes.length);
    const judge = (at: number): number => {
      const node = this.nodes[at]!;
      if (typeof node === 'string') return holds(node) ? HOLDS : at + 1;
      for (const child of node) if ((verdicts[child] ||= judge(child)) !== HOLDS) return verdicts[child]!;
      return HOLDS;
    };
    return (trace) => {
      const verdict = (verdicts[trace] ||= judge(trace));
      return verdict === HOLDS ? undefined : (this.nodes[verdict - 1] as string);
    };
  }

  /** A table of only what these holders refer to. Their `trace` is changed to match. */
  compact(holders: Iterable<{ trace: number }>): Traces {
    const kept: TraceNode[] = [];
    const places = new Int32Array(this.nodes.length).fill(-1);
    const keep = (at: number): number => {
      const node = this.nodes[at]!;
      if (places[at] === -1) places[at] = kept.push(typeof node === 'string' ? node : node.map(keep)) - 1;
      return places[at]!;
    };
    for (const holder of holders) holder.trace = keep(holder.trace);
    return new Traces(kept);
  }

  #intern(node: TraceNode): number {
    // A build that runs no job never needs the index.
    for (; this.#indexed < this.nodes.length; this.#indexed++) {
      const old = this.nodes[this.#indexed]!;
      if (typeof old === 'string') this.#reads.set(old, this.#indexed);
      else this.#groups.set(keyOf(old), this.#indexed);
    }
    const at = this.nodes.length;
    if (typeof node === 'string') {
      const known = this.#reads.get(node);
      if (known !== undefined) return known;
      this.#reads.set(node, at);
    } else {
      const key = keyOf(node);
      const known = this.#groups.get(key);
      if (known !== undefined && areEqual(this.nodes[known] as number[], node)) return known;
      this.#groups.set(key, at);
    }
    this.#indexed = this.nodes.push(node);
    return at;
  }

  #grouped(level: number[]): number[] {
    const groups: number[] = [];
    let start = 0;
    for (let index = 0; index < level.length; index++) {
      const isCut = index > start && (this.#hashOf(level[index]!) >>> 8) % AVERAGE_GROUP === 0;
      if (!isCut && index < level.length - 1) continue;
      groups.push(this.#intern(level.slice(start, index + 1)));
      start = index + 1;
    }
    return groups;
  }

  /** Of the content and not the position, so that every thread's table cuts a trace alike. */
  #hashOf(at: number): number {
    while (this.#hashes.length <= at) this.#hashes.push(0);
    let hash = this.#hashes[at]!;
    if (hash !== 0) return hash;
    const node = this.nodes[at]!;
    hash = 0x811c9dc5;
    if (typeof node !== 'string') for (const child of node) hash = mix(hash, this.#hashOf(child));
    else for (let index = 0; index < node.length; index++) hash = mix(hash, node.charCodeAt(index));
    return (this.#hashes[at] = hash);
  }
}
