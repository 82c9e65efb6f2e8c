/** Some stock, and what it cost in all. Its `origin` is the movement that brought it in. */
export class Layer {
  constructor(
    public quantity = 0n,
    public value = 0n,
    readonly origin = 0,
  ) {}

  add({ quantity, value }: Layer): void {
    this.quantity += quantity;
    this.value += value;
  }

  /** Splits off a part at the layer's own unit cost. The last part takes all that is left of the value. */
  take(quantity: bigint): Layer {
    const part = new Layer(quantity, quantity === 0n ? 0n : (this.value * quantity) / this.quantity);
    this.quantity -= quantity;
    this.value -= part.value;
    return part;
  }
}

const least = (a: bigint, b: bigint): bigint => (a < b ? a : b);

/** Stock in the order in which it came. */
export class FifoLayers {
  private oldest = 0;

  constructor(private readonly layers: Layer[] = []) {}

  /** Oldest first. Neighbours of the same unit cost are joined, which changes no later value. */
  get held(): Layer[] {
    const joined: Layer[] = [];
    for (const layer of this.layers.slice(this.oldest)) {
      const last = joined.at(-1);
      if (last && last.value * layer.quantity === layer.value * last.quantity) last.add(layer);
      else if (layer.quantity > 0n) joined.push(new Layer(layer.quantity, layer.value));
    }
    return joined;
  }

  receive(layer: Layer): void {
    this.layers.push(layer);
  }

  /** Takes from the oldest. With `origin`, what is left of that movement's goods goes first. */
  issue(quantity: bigint, origin?: number): Layer {
    const own = origin === undefined ? undefined : this.layers.findLast((layer) => layer.origin === origin);
    const issued = own ? own.take(least(quantity, own.quantity)) : new Layer();
    while (issued.quantity < quantity) {
      const layer = this.layers[this.oldest]!;
      issued.add(layer.take(least(quantity - issued.quantity, layer.quantity)));
      if (layer.quantity === 0n) this.oldest++;
    }
    return issued;
  }
}
