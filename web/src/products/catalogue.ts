import { ApiError, type InvenTrackClient, type Schemas, unwrap } from 'inventrack/client';
import type { Listed } from './product-columns';

type Stock = Pick<Schemas['ProductDto'], 'quantityInStock' | 'quantityAvailable'>;

/** What the table needs of a product. The rest would only cost memory, 100,000 times over. */
export interface Row extends Listed {
  category: string;
  /** Name, SKU, barcode and category in lower case and without accents, for searching and for sorting by name. */
  text: string;
}

export interface Sort {
  key: 'id' | 'text' | 'category' | 'price' | keyof Stock;
  direction: number;
}

export interface Snapshot {
  rows: Row[];
  status: 'loading' | 'loaded' | 'cancelled' | 'failed';
  error?: Error;
}

const PUBLISH_MS = 250;
const ROWS_BETWEEN_BREAKS = 2_000;
/** Beyond this many changed products, as after an import, loading them all again is quicker. */
const MAX_SINGLE_READS = 50;
const QUIET_MS = 1_000;
const BY_ID: Sort = { key: 'id', direction: 1 };

export const fold = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

function rowOf(product: Schemas['ProductDto']): Row {
  const { id, sku, name, barcode, price, salePrice, isActive, trackInventory, quantityInStock, quantityAvailable } =
    product;
  const [category, images] = [product.category ?? '', product.images.slice(0, 1)];
  const text = fold([name, sku, barcode, category, ...Object.values(product.options)].join('\n'));
  return {
    id,
    sku,
    name,
    category,
    price: salePrice ?? price,
    isActive,
    trackInventory,
    quantityInStock,
    quantityAvailable,
    images,
    text,
  };
}

/** The whole catalogue in the browser: filled from the NDJSON stream, and kept current by events. */
export class Catalogue {
  private readonly rows = new Map<number, Row>();
  /** Kept from one snapshot to the next, since sorting what is nearly in order takes next to no time. */
  private ordered: Row[] = [];
  private sort = BY_ID;
  private changedAt = 0;
  private state: Omit<Snapshot, 'rows'> = { status: 'loading' };
  private loading = new AbortController();
  private readonly changedIds = new Set<number>();
  private isDirty = false;
  private readonly timer = setInterval(() => this.tick(), PUBLISH_MS);

  constructor(
    private readonly api: InvenTrackClient,
    private readonly publish: (snapshot: Snapshot) => void,
  ) {}

  async load(): Promise<void> {
    this.loading.abort();
    const { signal } = (this.loading = new AbortController());
    // What is on show stays until it is replaced.
    const unseen = new Set(this.rows.keys());
    let count = 0;
    this.setState({ status: 'loading' });
    try {
      for await (const product of this.api.products({}, { signal })) {
        signal.throwIfAborted();
        this.put(rowOf(product));
        unseen.delete(product.id);
        // Rows that have already arrived come without a pause, in which the page could not react.
        if (++count % ROWS_BETWEEN_BREAKS === 0) await new Promise((resolve) => setTimeout(resolve));
      }
      for (const id of unseen) this.remove(id);
      this.setState({ status: 'loaded' });
    } catch (error) {
      if (!signal.aborted) this.setState({ status: 'failed', error: error as Error });
    }
  }

  cancel(): void {
    this.loading.abort();
    this.setState({ status: 'cancelled' });
  }

  sortBy(sort = BY_ID): void {
    this.sort = sort;
    this.setState(this.state);
  }

  close(): void {
    this.loading.abort();
    clearInterval(this.timer);
  }

  notice({ type, data }: Schemas['EventDto']): void {
    if (type.startsWith('product.')) {
      this.changedIds.add(data.id as number);
      this.changedAt = Date.now();
    }
    if (type !== 'stock.changed') return;
    const { productId, quantityInStock, quantityAvailable } = data as Stock & { productId: number };
    const row = this.rows.get(productId);
    // A row that is still to come is from a snapshot older than this event.
    if (!row) return void this.changedIds.add(productId);
    this.put({ ...row, quantityInStock, quantityAvailable });
  }

  private put(row: Row): void {
    const known = this.rows.get(row.id);
    if (known) {
      Object.assign(known, row);
    } else {
      this.rows.set(row.id, row);
      this.ordered.push(row);
    }
    this.isDirty = true;
  }

  private remove(id: number): void {
    this.rows.delete(id);
    this.isDirty = true;
  }

  /** With plain comparisons: a collator would take seconds for 100,000 rows. */
  private inOrder(): Row[] {
    const { key, direction } = this.sort;
    if (this.ordered.length > this.rows.size)
      this.ordered = this.ordered.filter((row) => this.rows.get(row.id) === row);
    return [...this.ordered.sort((a, b) => (a[key] < b[key] ? -direction : a[key] > b[key] ? direction : 0))];
  }

  private setState(state: Omit<Snapshot, 'rows'>): void {
    this.state = state;
    this.isDirty = true;
    this.tick();
  }

  private tick(): void {
    if (this.isDirty) this.publish({ ...this.state, rows: this.inOrder() });
    this.isDirty = false;
    if (this.state.status !== 'loaded') return;
    // An import's events take a while to arrive, and one reload at their end will do.
    if (this.changedIds.size > MAX_SINGLE_READS && Date.now() - this.changedAt < QUIET_MS) return;
    const ids = [...this.changedIds];
    this.changedIds.clear();
    if (ids.length > MAX_SINGLE_READS) void this.load();
    else for (const id of ids) void this.reread(id);
  }

  private async reread(id: number): Promise<void> {
    try {
      const headers = { 'Cache-Control': 'no-cache' };
      this.put(rowOf(await unwrap(this.api.GET('/api/products/{id}', { params: { path: { id } }, headers }))));
    } catch (error) {
      if (error instanceof ApiError && error.status === 404) this.remove(id);
      else this.setState({ status: 'failed', error: error as Error });
    }
  }
}
