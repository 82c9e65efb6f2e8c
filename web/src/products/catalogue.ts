import { ApiError, type InvenTrackClient, type Schemas, unwrap } from 'inventrack/client';

type Stock = Pick<Schemas['ProductDto'], 'quantityInStock' | 'quantityAvailable'>;

/** What the table needs of a product. The rest would only cost memory, 100,000 times over. */
export interface Row extends Stock {
  id: number;
  sku: string;
  name: string;
  category: string;
  price: number;
  isActive: boolean;
  /** Name, SKU and category in lower case and without accents, for searching and for sorting by name. */
  text: string;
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

export const fold = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

function rowOf({
  id,
  sku,
  name,
  category,
  price,
  salePrice,
  isActive,
  quantityInStock,
  quantityAvailable,
}: Schemas['ProductDto']): Row {
  const text = fold(`${name}\n${sku}\n${category ?? ''}`);
  return {
    id,
    sku,
    name,
    category: category ?? '',
    price: salePrice ?? price,
    isActive,
    quantityInStock,
    quantityAvailable,
    text,
  };
}

/** The whole catalogue in the browser: filled from the NDJSON stream, and kept current by events. */
export class Catalogue {
  private rows = new Map<number, Row>();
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
    const rows = (this.rows = new Map<number, Row>());
    this.setState({ status: 'loading' });
    try {
      for await (const product of this.api.products({}, { signal })) {
        signal.throwIfAborted();
        rows.set(product.id, rowOf(product));
        this.isDirty = true;
        // Rows that have already arrived come without a pause, in which the page could not react.
        if (rows.size % ROWS_BETWEEN_BREAKS === 0) await new Promise((resolve) => setTimeout(resolve));
      }
      this.setState({ status: 'loaded' });
    } catch (error) {
      if (!signal.aborted) this.setState({ status: 'failed', error: error as Error });
    }
  }

  cancel(): void {
    this.loading.abort();
    this.setState({ status: 'cancelled' });
  }

  close(): void {
    this.loading.abort();
    clearInterval(this.timer);
  }

  notice({ type, data }: Schemas['EventDto']): void {
    if (type.startsWith('product.')) this.changedIds.add(data.id as number);
    if (type !== 'stock.changed') return;
    const { productId, quantityInStock, quantityAvailable } = data as Stock & { productId: number };
    const row = this.rows.get(productId);
    // A row that is still to come is from a snapshot older than this event.
    if (!row) return void this.changedIds.add(productId);
    this.rows.set(productId, { ...row, quantityInStock, quantityAvailable });
    this.isDirty = true;
  }

  private setState(state: Omit<Snapshot, 'rows'>): void {
    this.state = state;
    this.isDirty = true;
    this.tick();
  }

  private tick(): void {
    if (this.isDirty) this.publish({ ...this.state, rows: [...this.rows.values()] });
    this.isDirty = false;
    if (this.state.status !== 'loaded') return;
    const ids = [...this.changedIds];
    this.changedIds.clear();
    if (ids.length > MAX_SINGLE_READS) void this.load();
    else for (const id of ids) void this.reread(id);
  }

  private async reread(id: number): Promise<void> {
    try {
      const headers = { 'Cache-Control': 'no-cache' };
      this.rows.set(id, rowOf(await unwrap(this.api.GET('/api/products/{id}', { params: { path: { id } }, headers }))));
    } catch (error) {
      if (error instanceof ApiError && error.status === 404) this.rows.delete(id);
      else this.setState({ status: 'failed', error: error as Error });
    }
    this.isDirty = true;
  }
}
