import type { CostingState, Holding, Step } from './costing.js';

/** One movement of a product, or none if it has none to replay. Quantities and costs are scaled as in costing.ts. */
export interface LedgerRow extends Omit<Step, 'id' | 'quantity' | 'unitCost'> {
  productId: number;
  id: number | null;
  quantity: string;
  unitCost: string;
  /** False for a transfer, a reversal and what was reversed. */
  bearsOnValue: boolean;
  /** Only in a product's first row. */
  product: LedgerHeader | null;
}

/** Its decimals are text, as JSON would round them. */
export interface LedgerHeader {
  sku: string;
  averageCost: string;
  /** Missing if there is none that later movements can be applied to. */
  stored: (Record<keyof Holding, string> & { movementId: number; state: CostingState | null }) | null;
  /** For a valuation of one location: what lies there, and in those with a lower id. */
  here: string | null;
  before: string | null;
}
