// What is still to be settled, as conditions in SQL. Each has a partial index.

export const INVOICE_IS_OPEN = 'amount_paid + amount_credited < total';
export const CREDIT_NOTE_HAS_REST = 'amount_applied + amount_refunded < total';
export const PAYMENT_HAS_REST = 'reversed_at IS NULL AND amount_allocated + amount_refunded < amount';

// The amount that is still to be settled.
export const PAYMENT_REST = 'CASE WHEN reversed_at IS NULL THEN amount - amount_allocated - amount_refunded ELSE 0 END';
export const CREDIT_NOTE_REST = 'total - amount_applied - amount_refunded';

export const INVOICE_IS_NOT_VOIDED = 'NOT EXISTS (SELECT FROM credit_notes WHERE voids_invoice_id = invoices.id)';
