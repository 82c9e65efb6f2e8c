// One customer's books, kept naively in whole minor units. Prices are in ten-thousandths, and rates in percent.

const halfUp = (numerator, denominator) => Math.floor((2 * numerator + denominator) / (2 * denominator));
const sum = (list, of = (each) => each) => list.reduce((total, each) => total + of(each), 0);

export class MoneyModel {
  orders = [];
  invoices = [];
  notes = [];
  payments = [];
  refunds = [];

  /** For each rate, what an order must come to. It is undefined where that depends on which line gets a spare unit. */
  static taxesOf({ lines, discount, shipping }, { places, pricesIncludeTax, taxRounding }) {
    const charges = lines.map(({ price, quantity, rate }) => ({
      amount: halfUp(price * quantity, 10 ** (4 - places)),
      rate,
    }));
    const quoted = sum(charges, ({ amount }) => amount) - discount + shipping.amount;
    if (discount > 0) return { quoted };
    if (shipping.amount > 0) charges.push(shipping);
    const taxes = [...new Set(charges.map(({ rate }) => rate))]
      .sort((a, b) => a - b)
      .map((rate) => {
        const amounts = charges.filter((charge) => charge.rate === rate).map(({ amount }) => amount);
        const taxOn = (amount) => halfUp(amount * rate, pricesIncludeTax ? 100 + rate : 100);
        const tax = taxRounding === 'line' ? sum(amounts, taxOn) : taxOn(sum(amounts));
        return { rate, net: sum(amounts) - (pricesIncludeTax ? tax : 0), tax };
      });
    return { quoted, taxes };
  }

  get balance() {
    const standing = (entries) =>
      sum(
        entries.filter(({ isReversed }) => !isReversed),
        ({ amount }) => amount,
      );
    return standing(this.invoices) - standing(this.notes) - standing(this.payments) + standing(this.refunds);
  }

  addInvoice(id, order, amount) {
    const invoice = { id, order, amount, due: amount };
    this.invoices.push(invoice);
    for (const payment of this.payments) if (payment.order === order) this.settle(payment, [invoice]);
  }

  addFunds(list, id, order, amount, invoices = this.invoices.filter((each) => !order || each.order === order)) {
    const funds = { id, order, amount, left: amount, shares: [] };
    list.push(funds);
    this.settle(funds, invoices);
  }

  settle(funds, invoices, limit = Infinity) {
    for (const invoice of invoices) {
      const share = Math.min(funds.left, invoice.due, limit);
      funds.left -= share;
      invoice.due -= share;
      funds.shares.push([invoice, share]);
    }
  }

  reversePayment(payment) {
    if (this.refunds.some(({ funds, isReversed }) => funds === payment && !isReversed)) return false;
    for (const [invoice, share] of payment.shares.splice(0)) invoice.due += share;
    return Object.assign(payment, { left: 0, isReversed: true });
  }

  reverseRefund(refund) {
    if (!refund.isReversed) refund.funds.left += refund.amount;
    return (refund.isReversed = true);
  }
}
