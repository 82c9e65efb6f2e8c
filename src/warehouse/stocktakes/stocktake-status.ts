import { Conflict } from '../../platform/failures.js';
import type { StocktakeDto, StocktakeStatus } from './stocktake.dto.js';

type Action = 'count' | 'complete' | 'cancel';

/** What each action makes of a stocktake. One that is not listed is refused. */
const TRANSITIONS: Record<StocktakeStatus, Partial<Record<Action, StocktakeStatus>>> = {
  open: { count: 'open', complete: 'completed', cancel: 'cancelled' },
  completed: {},
  cancelled: { cancel: 'cancelled' },
};

export function statusAfter({ id, status }: Pick<StocktakeDto, 'id' | 'status'>, action: Action): StocktakeStatus {
  const next = TRANSITIONS[status][action];
  if (next) return next;
  throw new Conflict(`stocktake_${status}`, `Stocktake ${id} is already ${status}.`);
}
