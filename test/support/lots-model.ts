// A naive model of lots, kits and backorders, sharing no code with the real one. Stock is a list of single units at one
// location, and each unit is just its lot.

const count = (list, test) => list.filter(test).length;

/** Each method answers whether the shop should accept the operation, and changes nothing if not. */
export class LotsModel {
  lines = [];
  shipments = [];

  /** A part is a product with `units` and `lots`. An article has `recipe`, a list of `[part, quantity]`, and `mayWait`. */
  constructor(public parts) {}

  needsOf(part) {
    return this.lines.flatMap((line) => line.needs).filter((need) => need.part === part);
  }

  reserved(part) {
    return this.needsOf(part).reduce((sum, need) => sum + need.held, 0);
  }

  /** The earliest expiry first, then the oldest. */
  inOrder(part) {
    return part.units.toSorted((a, b) => a.expiresOn.localeCompare(b.expiresOn) || a.age - b.age);
  }

  good(part) {
    return this.inOrder(part).filter((lot) => !lot.isBlocked && lot.expiresOn > '2050');
  }

  available(part) {
    return Math.max(0, this.good(part).length - this.reserved(part));
  }

  availableOf({ recipe }) {
    return Math.min(...recipe.map(([part, quantity]) => Math.floor(this.available(part) / quantity)));
  }

  waitingOf(line) {
    return Math.max(...line.needs.map(({ waiting, each }) => Math.ceil(waiting / each)));
  }

  /** Every accepted operation ends with it. */
  fill() {
    for (const need of this.lines.flatMap((line) => line.needs)) {
      const quantity = Math.min(need.waiting, this.available(need.part));
      need.waiting -= quantity;
      need.held += quantity;
    }
    return true;
  }

  remove(part, units) {
    for (const lot of units) part.units.splice(part.units.indexOf(lot), 1);
  }

  receive(part, lot, quantity) {
    lot.age ??= count(part.lots, (each) => each.age !== undefined);
    part.units.push(...Array(quantity).fill(lot));
    return this.fill();
  }

  writeOff(part, quantity) {
    let spare = this.available(part);
    const good = this.good(part);
    const takeable = this.inOrder(part).filter((lot) => !good.includes(lot) || spare-- > 0);
    if (quantity > Math.min(takeable.length, part.units.length - this.reserved(part))) return false;
    this.remove(part, takeable.slice(0, quantity));
    return true;
  }

  block(lot, isBlocked) {
    lot.isBlocked = isBlocked;
    return this.fill();
  }

  place(article, quantity) {
    if (!article.mayWait && quantity > this.availableOf(article)) return false;
    const needs = article.recipe.map(([part, each]) => ({ part, each, held: 0, waiting: each * quantity, away: [] }));
    this.lines.push({ article, needs, left: quantity });
    return this.fill();
  }

  cancel(line) {
    if (line.left === 0 && !line.isCancelled) return false;
    for (const need of line.needs) Object.assign(need, { held: 0, waiting: 0 });
    line.isCancelled = true;
    return this.fill();
  }

  /** Sends all that is reserved. */
  ship(line) {
    const quantity = line.isCancelled ? 0 : line.left - this.waitingOf(line);
    if (quantity === 0 || line.needs.some(({ part, each }) => this.good(part).length < each * quantity)) return false;
    const taken = line.needs.map((need) => {
      const units = this.good(need.part).slice(0, need.each * quantity);
      this.remove(need.part, units);
      need.held -= units.length;
      need.away.push(...units);
      return units;
    });
    line.left -= quantity;
    return Boolean(this.shipments.push({ line, quantity, taken }));
  }

  voidShipment(shipment) {
    const { line, quantity, taken } = shipment;
    if (shipment.isFinal) return false;
    line.needs.forEach((need, index) => {
      need.part.units.push(...taken[index]);
      for (const lot of taken[index]) need.away.splice(need.away.lastIndexOf(lot), 1);
      if (!line.isCancelled) need.held += taken[index].length;
    });
    line.left += quantity;
    shipment.isFinal = true;
    return this.fill();
  }

  /** All that has been shipped comes back. Returns how many. */
  giveBack(line) {
    const quantity = line.needs[0].away.length / line.needs[0].each;
    if (quantity === 0) return 0;
    for (const need of line.needs) need.part.units.push(...need.away.splice(0));
    for (const shipment of this.shipments) if (shipment.line === line) shipment.isFinal = true;
    return this.fill() && quantity;
  }

  lotsOf(part) {
    return Object.fromEntries(
      [...new Set(part.units)].map((lot) => [lot.code, count(part.units, (each) => each === lot)]),
    );
  }
}
