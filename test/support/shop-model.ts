// A second, naive implementation of the shop's rules, sharing no code with the real one. Quantities are whole, stock is
// a list of single units, and amounts are in cents.

const halfUp = (numerator, denominator) => Math.floor((2 * numerator + denominator) / (2 * denominator));
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const mean = (values) => total(values) / values.length;

/** The cost of each unit in stock, oldest first. Under a moving average, all units cost the same. */
class Units {
  units = [];
  byLine = new Map();

  constructor(private readonly isAverage) {}

  get costs() {
    return this.units.map(({ cost }) => cost);
  }

  level(cost) {
    this.units = this.units.map(() => ({ cost }));
  }

  add(count, cost, origin = undefined) {
    this.units.push(...Array(count).fill({ cost, origin }));
    if (this.isAverage) this.level(mean(this.costs));
  }

  remove(count, line = undefined) {
    const removed = this.units.splice(0, count).map(({ cost }) => cost);
    if (line) this.byLine.set(line, [...(this.byLine.get(line) ?? []), ...removed]);
  }

  giveBack(count, line) {
    const away = this.byLine.get(line);
    this.add(count, mean(away));
    this.byLine.set(line, Array(away.length - count).fill(mean(away)));
  }

  sendBack(count, receipt) {
    const rest = total(this.costs) - count * receipt.cost;
    const own = this.units.filter(({ origin }) => origin === receipt).length;
    const first = this.units.findIndex(({ origin }) => origin === receipt);
    if (own > 0) this.units.splice(first, Math.min(own, count));
    this.remove(count - Math.min(own, count));
    if (this.isAverage && rest > -1e-6) this.level(rest / this.units.length);
  }
}

/** Values a product's entries from the start. Answers nothing if they take out what is not there. */
function valuesOf(entries) {
  const methods = [new Units(false), new Units(true)];
  let average = 0;
  entries.forEach((entry, index) => {
    const { quantity, cost, takesAverage, line, receipt } = entry;
    if (methods.length === 0 || methods[0].units.length + quantity < 0) return void (methods.length = 0);
    const isAsReceived = receipt && !entries.slice(entries.indexOf(receipt), index).some((each) => each.quantity === 0);
    for (const units of methods) {
      if (quantity === 0) units.level(cost);
      else if (isAsReceived) units.sendBack(-quantity, receipt);
      else if (quantity < 0) units.remove(-quantity, line);
      else if (line) units.giveBack(quantity, line);
      else units.add(quantity, (takesAverage && average) || cost, entry);
    }
    if (methods[1].units.length > 0) average = mean(methods[1].costs);
  });
  return methods.length > 0 ? methods.map(({ costs }) => Math.round(total(costs) + 1e-6)) : undefined;
}

/** Each method answers whether the shop should accept the operation, and changes nothing if not. */
export class ShopModel {
  products;
  orders = [];
  invoices = [];
  creditNotes = [];
  purchases = [];
  counts = [];
  adjustments = [];
  shipments = [];
  receipts = [];
  isSellable = [true, true];
  clock = 0;

  constructor(catalogue) {
    this.products = catalogue.map((terms) => ({
      ...terms,
      onHand: [0, 0],
      entries: [],
    }));
  }

  reserved(product, location, except = undefined) {
    const lines = this.orders.filter((order) => order !== except).flatMap((order) => order.lines);
    return total(lines.filter((line) => line.product === product).map((line) => line.held[location]));
  }

  available(product, location, except = undefined) {
    return this.isSellable[location] ? this.unreserved(product, location, except) : 0;
  }

  unreserved(product, location, except = undefined) {
    return product.onHand[location] - this.reserved(product, location, except);
  }

  /** Returns the entry. */
  book(product, location, quantity, facts = {}) {
    if (this.unreserved(product, location) + quantity < 0) return false;
    const entry = { product, location, quantity, time: ++this.clock, ...facts };
    product.onHand[location] += quantity;
    if (quantity !== 0 || facts.isRevaluation) product.entries.push(entry);
    return entry;
  }

  adjust(product, location, quantity, cost) {
    const entry = this.book(product, location, quantity, { cost, isByHand: true });
    return entry && Boolean(this.adjustments.push(entry));
  }

  setStock(product, location, quantity) {
    const facts = { cost: product.cost ?? 0, takesAverage: product.cost === null, isByHand: true, isSet: true };
    return Boolean(this.book(product, location, quantity - product.onHand[location], facts));
  }

  revalue(product, cost) {
    return (
      total(product.onHand) > 0 &&
      Boolean(this.adjustments.push(this.book(product, 0, 0, { cost, isRevaluation: true })))
    );
  }

  /** Strikes entries of one product out, as if they had never been. */
  undo(entries) {
    const { product } = entries[0];
    const rest = product.entries.filter((entry) => !entries.includes(entry));
    const isThere = entries.every(
      (entry) => product.entries.includes(entry) && this.unreserved(product, entry.location) >= entry.quantity,
    );
    if (!isThere || !valuesOf(rest)) return false;
    product.entries = rest;
    for (const entry of entries) {
      product.onHand[entry.location] -= entry.quantity;
      for (const count of this.counts) if (count.time > entry.time) count.undoneSince.push(entry);
    }
    return true;
  }

  setSellable(isSellable) {
    const lines = this.orders.flatMap((order) => order.lines);
    if (!isSellable && this.products.some((product) => this.reserved(product, 1) > this.available(product, 0)))
      return false;
    if (!isSellable) for (const line of lines) line.held = [total(line.held), 0];
    this.isSellable[1] = isSellable;
    return true;
  }

  transfer(product, from, quantity) {
    if (this.unreserved(product, from) < quantity) return false;
    product.onHand[from] -= quantity;
    product.onHand[1 - from] += quantity;
    return true;
  }

  /** `wanted` names each product once. */
  allocate(wanted, except = undefined) {
    const plans = wanted.map(([product, quantity]) => {
      const line = except?.lines.find((each) => each.product === product) ?? {
        product,
        shipped: 0,
        returned: 0,
        billed: [0, 0],
      };
      const rest = quantity - line.shipped;
      const first = Math.min(rest, this.available(product, 0, except));
      const net = halfUp(product.price * quantity, 100);
      const amounts = [net, halfUp(net * product.taxPercent, 100)].map((amount, at) =>
        rest > 0 ? Math.max(amount, line.billed[at]) : line.billed[at],
      );
      return [line, { quantity, held: [first, rest - first], amounts }];
    });
    const fits = plans.every(
      ([{ product }, { held }]) => held[0] >= 0 && held[1] <= this.available(product, 1, except),
    );
    const keepsShipped = (except?.lines ?? []).every(
      (line) => line.shipped === 0 || plans.some(([kept]) => kept === line),
    );
    return fits && keepsShipped && plans.map(([line, terms]) => Object.assign(line, terms));
  }

  follow(order) {
    if (['held', 'cancelled'].includes(order.status)) return true;
    if (order.lines.every((each) => each.shipped === each.quantity)) order.status = 'shipped';
    else order.status = order.lines.some((each) => each.shipped > 0) ? 'partially_shipped' : 'confirmed';
    return true;
  }

  place(wanted, isHeld) {
    const lines = this.allocate(wanted);
    return Boolean(lines && this.orders.push({ lines, status: isHeld ? 'held' : 'confirmed' }));
  }

  edit(order, wanted) {
    const lines = ['held', 'confirmed', 'partially_shipped'].includes(order.status) && this.allocate(wanted, order);
    return Boolean(lines && (order.lines = lines) && this.follow(order));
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

  /** Net and tax of a line's first units. */
  worth({ amounts, quantity }, units) {
    return amounts.map((amount) => halfUp(amount * units, quantity));
  }

  ship(order, line, quantity) {
    if (!['confirmed', 'partially_shipped'].includes(order.status) || line.shipped + quantity > line.quantity)
      return false;
    const first = Math.min(quantity, line.held[0]);
    const entries = [first, quantity - first].flatMap((taken, location) => {
      line.held[location] -= taken;
      return taken > 0 ? this.book(line.product, location, -taken, { line }) : [];
    });
    const amounts = this.worth(line, (line.shipped += quantity)).map((amount, at) =>
      Math.max(0, amount - line.billed[at]),
    );
    line.billed = line.billed.map((amount, at) => amount + amounts[at]);
    const carried = Math.min(order.carried ?? 0, total(amounts));
    order.carried = (order.carried ?? 0) - carried;
    const invoice = { order, total: total(amounts), due: total(amounts) - carried };
    this.invoices.push(invoice);
    this.shipments.push({ order, line, quantity, entries, amounts, invoice, time: this.clock });
    return this.follow(order);
  }

  voidShipment({ order, line, quantity, entries, amounts, invoice, time }) {
    const { product } = line;
    const isOpen = order.status !== 'cancelled';
    const comesBack = total(entries.map((entry) => (this.isSellable[entry.location] ? -entry.quantity : 0)));
    if (
      line.returnedAt > time ||
      (isOpen && this.available(product, 0) + this.available(product, 1) + comesBack < quantity)
    )
      return false;
    if (!this.undo(entries)) return false;
    const first = Math.min(quantity, this.available(product, 0));
    if (isOpen) line.held = [line.held[0] + first, line.held[1] + quantity - first];
    line.shipped -= quantity;
    line.billed = line.billed.map((amount, at) => amount - amounts[at]);
    order.carried += invoice.total - invoice.due;
    invoice.due = 0;
    for (const open of this.invoices.filter((each) => each.order === order)) {
      const share = Math.min(order.carried, open.due);
      open.due -= share;
      order.carried -= share;
    }
    this.creditNotes.push(invoice.total);
    return this.follow(order);
  }

  giveBack(order, line, quantity, restock) {
    if (line.returned + quantity > line.shipped) return false;
    const { location } = line.product.entries.findLast((entry) => entry.line === line && entry.quantity < 0);
    if (restock) this.book(line.product, location, quantity, { line });
    line.returnedAt = ++this.clock;

    const [before, credited] = [this.worth(line, line.returned), line.credited ?? [0, 0]];
    const amounts = this.worth(line, (line.returned += quantity)).map((amount, at) => {
      const left = line.billed[at] - credited[at];
      return line.returned === line.shipped ? left : Math.min(left, amount - before[at]);
    });
    line.credited = credited.map((amount, at) => amount + amounts[at]);
    let owed = total(amounts);
    for (const invoice of this.invoices.filter((each) => each.order === order)) {
      const share = Math.min(owed, invoice.due);
      invoice.due -= share;
      owed -= share;
    }
    return Boolean(this.creditNotes.push(total(amounts)));
  }

  pay(invoice, amount) {
    return amount <= invoice.due && (invoice.due -= amount) >= 0;
  }

  receive(purchase, quantity, extraCost, allowExcess) {
    if (purchase.isCancelled || (!allowExcess && purchase.received + quantity > purchase.quantity)) return false;
    purchase.received += quantity;
    const facts = { cost: purchase.cost + extraCost / quantity, purchase };
    return Boolean(this.receipts.push(this.book(purchase.product, purchase.location, quantity, facts)));
  }

  editPurchase(purchase, quantity) {
    return (
      !purchase.isCancelled &&
      (quantity >= purchase.received || quantity === purchase.quantity) &&
      Boolean((purchase.quantity = quantity))
    );
  }

  voidReceipt(receipt) {
    if (receipt.product.entries.some((entry) => entry.receipt === receipt) || !this.undo([receipt])) return false;
    receipt.purchase.received -= receipt.quantity;
    return true;
  }

  /** Sends one unit back. */
  sendBack(purchase) {
    const { entries } = purchase.product;
    const hasRest = (receipt) => entries.filter((entry) => entry.receipt === receipt).length < receipt.quantity;
    const receipt = entries.findLast((entry) => entry.purchase === purchase && hasRest(entry));
    return Boolean(receipt && this.book(purchase.product, purchase.location, -1, { receipt }));
  }

  count(product, location, quantity) {
    if (this.counts.some((each) => each.isOpen && each.product === product && each.location === location)) return false;
    const difference = quantity - product.onHand[location];
    return Boolean(
      this.counts.push({ product, location, difference, isOpen: true, time: ++this.clock, undoneSince: [] }),
    );
  }

  complete(count) {
    const { product, location, difference, time, undoneSince } = count;
    const isHere = (entry) => entry.product === product && entry.location === location;
    const byHand = product.entries.filter((entry) => isHere(entry) && entry.isByHand && entry.time > time);
    const corrected = total([
      ...byHand.map((entry) => entry.quantity),
      ...undoneSince.filter(isHere).map((entry) => -entry.quantity),
    ]);
    const [, rest] = [0, difference, difference - corrected].sort((a, b) => a - b);
    const facts = { cost: product.cost ?? 0, takesAverage: true };
    return (
      count.isOpen &&
      Boolean(this.book(product, location, byHand.some((entry) => entry.isSet) ? 0 : rest, facts)) &&
      !(count.isOpen = false)
    );
  }

  /** In cents, by FIFO and by moving average. */
  values(product) {
    return valuesOf(product.entries);
  }
}
