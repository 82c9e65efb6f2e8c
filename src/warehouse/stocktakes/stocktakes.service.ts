import { Injectable } from '@nestjs/common';
import { CatalogueService } from '../../catalogue/products/catalogue.service.js';
import { LocationsService } from '../../inventory/locations/locations.service.js';
import { StockWriter } from '../../inventory/stock/stock-writer.service.js';
import { ChangeLog } from '../../platform/changes/change-log.js';
import type { EventType } from '../../platform/changes/event-type.js';
import { Database } from '../../platform/database/database.js';
import { Conflict } from '../../platform/failures.js';
import { RequestContext } from '../../platform/request-context.js';
import { assertBookable, differencesOf, differs, sumsByProduct } from './counts.js';
import { statusAfter } from './stocktake-status.js';
import type {
  CountsDto,
  CreateStocktakeDto,
  ShortfallDto,
  StocktakeDto,
  StocktakePage,
  StocktakeQuery,
} from './stocktake.dto.js';
import { StocktakesRepository } from './stocktakes.repository.js';

const MAX_PRODUCTS = 10_000;
const NAMED_SHORTFALLS = 10;

function countBelowReserved(shortfalls: ShortfallDto[]): Conflict {
  const named = shortfalls.slice(0, NAMED_SHORTFALLS).map(({ sku, onHand, reserved, orders }) => {
    const left = `${sku} would have ${onHand.toString()} on hand`;
    if (orders.length === 0) return `${left}, as more has left since the count than was counted.`;
    return `${left}, but ${reserved.toString()} reserved for the orders ${orders.map(({ orderId }) => orderId).join(', ')}.`;
  });
  const advice =
    'Reduce or cancel those orders, move them to another locationId, bring stock in, or count again; then complete.';
  return new Conflict('count_below_reserved', `Nothing was booked. ${named.join(' ')} ${advice}`, { shortfalls });
}

/** A count is compared with the balance of its own moment, so what is sold between count and completion stays sold. */
@Injectable()
export class StocktakesService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly locations: LocationsService,
    private readonly catalogue: CatalogueService,
    private readonly stock: StockWriter,
    private readonly stocktakes: StocktakesRepository,
  ) {}

  list(query: StocktakeQuery): Promise<StocktakePage> {
    return this.stocktakes.list(query);
  }

  get(id: number): Promise<StocktakeDto> {
    return this.stocktakes.get(id);
  }

  open(input: CreateStocktakeDto): Promise<StocktakeDto> {
    return this.database.transaction(async () => {
      const locationId = await this.locations.resolve(input.locationId);
      const stocktake = await this.stocktakes.insert({ locationId, status: 'open' });
      this.changes.record(
        'stocktake.created',
        { id: stocktake.id },
        { after: { locationId, status: stocktake.status } },
      );
      return stocktake;
    });
  }

  count(id: number, input: CountsDto): Promise<StocktakeDto> {
    return this.database.transaction(async () => {
      const stocktake = this.context.checkIfMatch(await this.stocktakes.lock(id));
      const status = statusAfter(stocktake, 'count');
      const { add = false } = input;
      const lines = sumsByProduct(await this.catalogue.resolve(input.lines), add, stocktake.lines);
      const productIds = lines.map(({ productId }) => productId);
      if (new Set([...productIds, ...stocktake.lines.map(({ productId }) => productId)]).size > MAX_PRODUCTS) {
        throw new Conflict('stocktake_full', `A stocktake holds ${MAX_PRODUCTS} products. Open another for the rest.`);
      }

      const products = await this.stock.lockProducts(lines);
      // Two open stocktakes that both count a product would each book its difference.
      const other = await this.stocktakes.findCountElsewhere(stocktake, productIds);
      if (other)
        throw new Conflict(
          'counted_elsewhere',
          `Product ${other.productId} is counted in the open stocktake ${other.stocktakeId}.`,
        );
      await this.stocktakes.saveCounts(stocktake, lines, add);
      await this.stocktakes.saveLotCounts(stocktake, lines, add);
      const counted = await this.saveStatus(stocktake, status, 'stocktake.counted');
      assertBookable(counted.lines, products);
      return counted;
    });
  }

  complete(id: number): Promise<StocktakeDto> {
    return this.database.transaction(async () => {
      const stocktake = this.context.checkIfMatch(await this.stocktakes.lock(id));
      const status = statusAfter(stocktake, 'complete');
      const existing = await this.stock.lockProducts(stocktake.lines.filter(differs));
      await this.stocktakes.fixDifferences(id);
      const differing = (await this.stocktakes.get(id)).lines.filter(({ productId }) => existing.has(productId));
      const shortfalls = await this.stocktakes.findShortfalls(stocktake);
      if (shortfalls.length > 0) throw countBelowReserved(shortfalls);

      const cause = {
        locationId: stocktake.locationId,
        kind: 'stocktake',
        causeType: 'stocktake',
        causeId: id,
      } as const;
      await this.stock.move(
        differing
          .flatMap((count) => differencesOf(count, existing.get(count.productId)!))
          .map((change) => ({ ...change, ...cause })),
      );
      return this.saveStatus(stocktake, status, 'stocktake.completed');
    });
  }

  cancel(id: number): Promise<StocktakeDto> {
    return this.database.transaction(async () => {
      const stocktake = this.context.checkIfMatch(await this.stocktakes.lock(id));
      const status = statusAfter(stocktake, 'cancel');
      if (status === stocktake.status) return stocktake;
      await this.stocktakes.fixDifferences(id);
      return this.saveStatus(stocktake, status, 'stocktake.cancelled');
    });
  }

  private async saveStatus(
    before: Pick<StocktakeDto, 'id' | 'status'>,
    status: StocktakeDto['status'],
    event: EventType,
  ): Promise<StocktakeDto> {
    const { id } = before;
    await this.stocktakes.update(id, { status });
    this.changes.record(event, { id }, { before, after: { status } });
    return this.stocktakes.get(id);
  }
}
