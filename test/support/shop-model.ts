// A second, naive implementation of the shop's rules, sharing no code with the real one. Quantities are whole, stock is
// a list of single units, and amounts are in cents.

const halfUp = (numerator, denominator) => Math.floor((2 * numerator + denominator) / (2 * denominator));
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const mean = (values) => total(values) / values.length;

/** The cost of each unit in stock, oldest first. Under a moving average, all units cost the same. */
class Units {
  costs = [];
  byLine = new Map();

  constructor(private readonly isAverage) {}

  add(count, cost) {
    this.costs.push(...Array(count).fill(cost));
    if (this.isAverage) this.costs.fill(mean(this.costs));
  }

  remove(count, line = undefined) {
    const removed = this.costs.splice(0, count);
    if (line) this.byLine.set(line, [...(this.byLine.get(line) ?? []), ...removed]);
  }

  giveBack(count, line) {
    const away = this.byLine.get(line);
    this.add(count, mean(away));
    this.byLine.set(line, Array(away.length - count).fill(mean(away)));
  }
}

/** Each method answers whether the shop should accept the operation, and changes nothing if not. */
export class ShopModel {
  products;
  orders = [];
  invoices = [];
  creditNotes = [];
  purchases = [];
  counts = [];

  constructor(catalogue) {
    this.products = catalogue.map((terms) => ({
      ...terms,
      onHand: [0, 0],
      valuations: [new Units(false), new Units(true)],
    }));
  }

  reserved(product, location, except = undefined) {
    const lines = this.orders.filter((order) => order !== except).flatMap((order) => order.lines);
    return total(lines.filter((line) => line.product === product).map((line) => line.held[location]));
  }

  available(product, location, except = undefined) {
    return product.onHand[location] - this.reserved(product, location, except);
  }

  adjust(product, location, quantity, cost = product.cost) {
    if (this.available(product, location) + quantity < 0) return false;
    product.onHand[location] += quantity;
    for (const units of product.valuations) {
      if (quantity > 0) units.add(quantity, cost);
      else units.remove(-quantity);
    }
    return true;
  }

  transfer(product, from, quantity) {
    if (this.available(product, from) < quantity) return false;
    product.onHand[from] -= quantity;
    product.onHand[1 - from] += quantity;
    return true;
  }

  /** `wanted` names each product once. */
  allocate(wanted, except = undefined) {
    const lines = wanted.map(([product, quantity]) => {
      const first = Math.min(quantity, this.available(product, 0, except));
      const net = halfUp(product.price * quantity, 100);
      return {
        product,
        quantity,
        held: [first, quantity - first],
        shipped: 0,
        returned: 0,
        net,
        tax: halfUp(net * product.taxPercent, 100),
      };
    });
    return lines.every(({ product, held }) => held[1] <= this.available(product, 1, except)) && lines;
  }

  place(wanted, isHeld) {
    const lines = this.allocate(wanted);
    return Boolean(lines && this.orders.push({ lines, status: isHeld ? 'held' : 'confirmed' }));
  }

  edit(order, wanted) {
    const lines = ['held', 'confirmed'].includes(order.status) && this.allocate(wanted, order);
    return Boolean(lines && (order.lines = lines));
  }

  confirm(order) {
    return ['held', 'confirmed'].includes(order.status) && Boolean((order.status = 'confirmed'));
  }

  cancel(order) {
    if (order.status === 'shipped') return false;
    order.status = 'cancelled';
    for (const line of order.lines) line.held = [0, 0];
    return true;
  }

  worth({ net, tax, quantity }, units) {
    return halfUp(net * units, quantity) + halfUp(tax * units, quantity);
  }

  ship(order, line, quantity) {
    if (!['confirmed', 'partially_shipped'].includes(order.status) || line.shipped + quantity > line.quantity)
      return false;
    const first = Math.min(quantity, line.held[0]);
    [first, quantity - first].forEach((taken, location) => {
      line.held[location] -= taken;
      line.product.onHand[location] -= taken;
      if (taken > 0) line.leftFrom = location;
    });
    for (const units of line.product.valuations) units.remove(quantity, line);
    const amount = this.worth(line, line.shipped + quantity) - this.worth(line, line.shipped);
    line.shipped += quantity;
    order.status = order.lines.every((each) => each.shipped === each.quantity) ? 'shipped' : 'partially_shipped';
    this.invoices.push({ order, total: amount, due: amount });
    return true;
  }

  giveBack(order, line, quantity, restock) {
    if (line.returned + quantity > line.shipped) return false;
    if (restock) {
      line.product.onHand[line.leftFrom] += quantity;
      for (const units of line.product.valuations) units.giveBack(quantity, line);
    }
    const amount = this.worth(line, line.returned + quantity) - this.worth(line, line.returned);
    line.returned += quantity;
    let owed = amount;
    for (const invoice of this.invoices.filter((each) => each.order === order)) {
      const share = Math.min(owed, invoice.due);
      invoice.due -= share;
      owed -= share;
    }
    this.creditNotes.push({ total: amount, owed });
    return true;
  }

  pay(invoice, amount) {
    return amount <= invoice.due && (invoice.due -= amount) >= 0;
  }

  receive(purchase, quantity) {
    if (quantity > purchase.left) return false;
    purchase.left -= quantity;
    return this.adjust(purchase.product, purchase.location, quantity, purchase.cost);
  }

  count(product, location, quantity) {
    if (this.counts.some((each) => each.isOpen && each.product === product && each.location === location)) return false;
    return Boolean(
      this.counts.push({ product, location, difference: quantity - product.onHand[location], isOpen: true }),
    );
  }

  complete(count) {
    return count.isOpen && this.adjust(count.product, count.location, count.difference) && !(count.isOpen = false);
  }

  /** In cents, by FIFO and by moving average. */
  values(product) {
    return product.valuations.map(({ costs }) => Math.round(total(costs) + 1e-6));
  }
}
