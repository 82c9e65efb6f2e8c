import { LRUCache } from 'lru-cache';
import { type Draft, FileFault } from '../parser/types.js';
import { folded } from '../parser/vocabulary.js';
import { Family } from './family.js';
import { ProductCompleter } from './product-completer.js';
import type { ProductRow, ProductRowReader } from './product-row.js';
import type { System } from './systems/system.js';

/** More variants than any shop allows a product. The limit bounds what waits in memory. */
const MAX_WAITING = 2_500;
const PARENTS_BYTES = 32 * 1024 * 1024;
const MAX_LATE_RELATIVES = 200_000;

/** What a first pass learnt about rows after it had passed them. */
export interface Kinship {
  /** The parents that variants named while they were not at hand, with their rows if those came later. */
  parents: Map<string, ProductRow | undefined>;
  /** By SKU, the variants that only their parent's row tells of. */
  children: Map<string, { group: string; options: string }>;
}

const keysOf = ({ values, id }: ProductRow): string[] => [
  ...(values.sku ? [values.sku] : []),
  ...(id ? [id, `id:${id}`] : []),
];

/** Sorts rows into families, however a file lays them out, and makes products of each that is complete. */
export class Families {
  private readonly completer: ProductCompleter;
  private current?: Family;
  private readonly parents = new LRUCache<string, Family>({
    maxSize: PARENTS_BYTES,
    sizeCalculation: ({ head }) => JSON.stringify(head).length * 2,
  });
  private readonly learnt: Kinship = { parents: new Map(), children: new Map() };

  constructor(
    private readonly reader: ProductRowReader,
    private readonly system: System,
    private readonly known?: Kinship,
  ) {
    this.completer = new ProductCompleter(reader, system);
  }

  /** Returns the products that are complete now that this row has come. */
  add(row: ProductRow): Draft[] {
    if (this.known) this.recall(row, this.known);
    else this.learn(row);
    const family = this.findFamily(row) ?? new Family(row, this.reader, this.completer);
    const done = family === this.current && family.waiting.length < MAX_WAITING ? [] : this.finish();
    family.add(row);
    this.current = family;
    if (row.role === 'parent' || (row.parentKey && family.waiting[0] === family.head && family.hasParent)) {
      for (const key of keysOf(family.head)) if (this.parents.peek(key) !== family) this.parents.set(key, family);
    }
    return done;
  }

  finish(): Draft[] {
    return this.current?.take() ?? [];
  }

  /** What a second pass should know, if this one met relatives too late. */
  review(): Kinship | undefined {
    return this.learnt.parents.size + this.learnt.children.size > 0 ? this.learnt : undefined;
  }

  private findFamily(row: ProductRow): Family | undefined {
    const { current } = this;
    if (row.role === 'parent') {
      // Variants that came before it have a family already, which may have given its stock away.
      return keysOf(row)
        .map((key) => this.parents.get(key))
        .find((family) => family?.head.line === row.line);
    }
    if (row.parentKey) return this.findParent(row.parentKey);
    if (!current) return undefined;
    if (row.familyKey) {
      const { familyKey } = current.head;
      // Ids such as aB3 and Ab3 may be two products, which then both have a name.
      const isRetyped = !row.values.name && folded(row.familyKey) === folded(familyKey);
      if (isRetyped && row.values.group === row.familyKey) row.values.group = familyKey;
      if (isRetyped) row.familyKey = familyKey;
      return row.familyKey === familyKey ? current : undefined;
    }
    const continues = !row.values.name && row.options.some(({ value }) => value) && this.reader.layout.has('name');
    return continues || (row.role !== 'product' && this.system.kinds && !this.system.family) ? current : undefined;
  }

  private findParent(key: string): Family | undefined {
    const { current, known } = this;
    const atHand = current && keysOf(current.head).includes(key) ? current : this.parents.get(key);
    if (atHand) return atHand;
    if (!known) this.remember(() => this.learnt.parents.set(key, this.learnt.parents.get(key)));
    const later = known?.parents.get(key);
    if (!later) return undefined;
    const family = new Family({ ...later, role: 'parent' }, this.reader, this.completer);
    this.parents.set(key, family);
    return family;
  }

  private learn(row: ProductRow): void {
    const { parents, children } = this.learnt;
    for (const key of parents.size > 0 ? keysOf(row) : []) {
      if (parents.has(key)) parents.set(key, structuredClone({ ...row, discount: undefined }));
    }
    for (const { sku, options } of row.children ?? []) {
      const group = this.reader.convert('group', row.values.sku ?? '', undefined);
      const json = this.reader.convert('options', options, undefined);
      if (group && json) this.remember(() => children.set(sku, { group, options: json }));
    }
  }

  private recall(row: ProductRow, { parents, children }: Kinship): void {
    const keys = keysOf(row);
    if (row.role === 'product' && keys.some((key) => parents.has(key))) row.role = 'parent';
    const child = children.get(row.values.sku ?? '');
    if (child && !this.reader.layout.isMappedByHand('group')) row.values.group ??= child.group;
    if (child && !this.reader.layout.isMappedByHand('options')) row.values.options = child.options;
  }

  private remember(add: () => void): void {
    if (this.learnt.parents.size + this.learnt.children.size < MAX_LATE_RELATIVES) return add();
    const limit = MAX_LATE_RELATIVES.toLocaleString('en');
    throw new FileFault(
      'too_many_rows',
      `A file may have ${limit} variants that do not follow their parent. Split it.`,
    );
  }
}
