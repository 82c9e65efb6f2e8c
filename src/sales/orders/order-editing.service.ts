import { Injectable } from '@nestjs/common';
import { InvoicesService } from '../../billing/invoices/invoices.service.js';
import { PaymentsService } from '../../billing/payments/payments.service.js';
import type { OrderTerms, Terms, Totals } from '../../billing/pricing/pricing.js';
import { PricingService } from '../../billing/pricing/pricing.service.js';
import { CatalogueService } from '../../catalogue/products/catalogue.service.js';
import { withProductReferences } from '../../catalogue/products/line-edits.js';
import { CustomersService } from '../../customers/customers.service.js';
import { LocationsService } from '../../inventory/locations/locations.service.js';
import { OrderStockService } from '../../inventory/stock/order-stock.service.js';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Database } from '../../platform/database/database.js';
import { Conflict } from '../../platform/failures.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { RequestContext } from '../../platform/request-context.js';
import { isSameAddress } from '../../store/contact.dto.js';
import { StoreSettingsService } from '../../store/store-settings.service.js';
import { HoldsService } from './holds.service.js';
import { type Draft, type DraftLine, type TaxStatus, withTerms } from './order-lines.js';
import { OrderReferencesService } from './order-references.service.js';
import { assertAllows, statusWithLines, summaryOf, unshipped } from './order-status.js';
import type { OrderDto, OrderLineDto, PatchOrderDto, PatchOrderLineDto } from './order.dto.js';
import { type OrderOrigins, OrdersRepository } from './orders.repository.js';
import { assertKeepsBuyer, assertKeepsShipped, priceAroundInvoiced } from './shipped-part.js';
import { shippingAfterEdit } from './shipping-charge.js';

/** What the history shows of a line. */
function termsOf({ sku, quantity, unitPrice, discount, taxRate }: Terms & { sku: string }): object {
  return { sku, quantity, unitPrice, discount, taxRate };
}

@Injectable()
export class OrderEditingService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly store: StoreSettingsService,
    private readonly pricing: PricingService,
    private readonly payments: PaymentsService,
    private readonly invoices: InvoicesService,
    private readonly customers: CustomersService,
    private readonly locations: LocationsService,
    private readonly catalogue: CatalogueService,
    private readonly stock: OrderStockService,
    private readonly holds: HoldsService,
    private readonly references: OrderReferencesService,
    private readonly orders: OrdersRepository,
  ) {}

  edit(id: number, { lines: sentLines, shippingPrice, ...header }: PatchOrderDto): Promise<void> {
    return this.database.transaction(async () => {
      const before = this.context.checkIfMatch(await this.orders.lock(id));
      assertAllows(before, 'edit');
      assertKeepsBuyer(before, header.customerId);
      const order = { ...before, ...(await this.orders.originsOf(id)) };
      const buyer = await this.buyerAfterEdit(order, header);
      if (header.locationId) await this.locations.resolve(header.locationId);
      if (header.reference !== order.reference) await this.references.claim(header.reference);

      const edited = { ...order, ...header, ...buyer };
      const status = {
        pricesIncludeTax: order.pricesIncludeTax,
        isExempt: edited.taxExemptReason !== null,
        wasExempt: order.taxExemptReason !== null,
      };
      const shipping = shippingAfterEdit({ ...header, shippingPrice }, order, await this.store.get(), status);
      const drafts = await this.draft(sentLines, order.lines, status);
      const { lines: priced, ...totals } = await this.price(before, drafts, { ...edited, shipping });
      await this.orders.update(id, { ...header, ...buyer, ...totals, shippingIncludesTax: shipping.includesTax });
      const lines = await this.orders.saveLines(id, priced);
      this.changes.record('order.updated', summaryOf({ ...edited, ...totals }), {
        before: { ...before, lines: before.lines.map(termsOf) },
        after: { ...header, ...buyer, ...totals, lines: priced.map(termsOf) },
      });

      await this.holds.confirmIfPaid({ ...edited, ...totals });

      if (!sentLines && edited.locationId === order.locationId) return;
      const replaced = order.lines.map((line) => ({ ...line, quantity: unshipped(line) }));
      await this.stock.reserve(lines, edited.locationId ?? undefined, replaced);
      await this.orders.removeLinesExcept(id, lines);
    });
  }

  /** The order's lines, figures and status after the edit. */
  private async price(
    order: OrderDto,
    drafts: Draft[],
    terms: OrderTerms,
  ): Promise<Totals & Pick<OrderDto, 'status'> & { lines: DraftLine[] }> {
    if (order.status !== 'partially_shipped')
      return { ...(await this.pricing.price(drafts, terms)), status: order.status };

    assertKeepsShipped(order, drafts);
    const currency = await this.store.currency();
    currency.assertAmount('discountAmount', terms.discountAmount);
    currency.assertAmount('shippingAmount', terms.shipping.amount);
    const priced = priceAroundInvoiced(order, drafts, terms, await this.invoices.invoicedOf(order.id), currency);
    currency.assertAmount('total', priced.total);
    const shipped = new Map<number | undefined, Decimal>(order.lines.map((line) => [line.id, line.quantityShipped]));
    const progress = drafts.map(({ id, quantity }) => ({ quantity, quantityShipped: shipped.get(id) ?? Decimal.ZERO }));
    return { ...priced, status: statusWithLines(order.status, progress) };
  }

  /** Another customer brings their own exemption. Their address follows too, unless the order has one of its own. */
  private async buyerAfterEdit(
    order: OrderDto & OrderOrigins,
    { customerId, shippingAddress }: PatchOrderDto,
  ): Promise<Partial<Pick<OrderDto & OrderOrigins, 'shippingAddress' | 'hasCustomersAddress' | 'taxExemptReason'>>> {
    const isAnother = customerId !== undefined && customerId !== order.customerId;
    const next = isAnother && customerId ? await this.customers.getReferenced(customerId) : undefined;
    if (isAnother && (await this.payments.paidFor(order.id)).isPositive()) {
      throw new Conflict(
        'order_has_payments',
        `Order ${order.id} has payments. Reverse them before changing its customer.`,
      );
    }
    const exemption = isAnother ? { taxExemptReason: next?.taxExemptReason ?? null } : {};
    if (shippingAddress !== undefined) {
      const isOwn = next || !isSameAddress(shippingAddress, order.shippingAddress);
      return isOwn ? { ...exemption, hasCustomersAddress: false } : exemption;
    }
    const follows = next && (await this.shipsToCustomer(order));
    return follows ? { ...exemption, shippingAddress: next.address, hasCustomersAddress: true } : exemption;
  }

  private async shipsToCustomer({
    customerId,
    shippingAddress,
    hasCustomersAddress,
  }: OrderDto & OrderOrigins): Promise<boolean> {
    if (hasCustomersAddress) return true;
    return isSameAddress(shippingAddress, customerId ? (await this.customers.get(customerId)).address : null);
  }

  /** In the order in which they will be stored, which decides the line that a rounded cent goes to. */
  private async draft(
    sent: PatchOrderLineDto[] | undefined,
    present: OrderLineDto[],
    status: TaxStatus,
  ): Promise<Draft[]> {
    const wanted = withProductReferences(sent ?? present.map(({ id, quantity }) => ({ id, quantity })), present);
    const lines = withTerms(await this.catalogue.resolve(wanted), present, status);
    return lines.sort((a, b) => (a.id ?? Number.MAX_SAFE_INTEGER) - (b.id ?? Number.MAX_SAFE_INTEGER));
  }
}
