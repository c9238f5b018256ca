// The heap of an exported run at any step, for its picture.

class Heap {
  /** Each object as it was made, and the writes to its fields. @type {Map<number, [step: number, Write][]>} */
  histories = new Map();

  /** @param {Run} run @param {HTMLElement} pane */
  constructor(run, pane) {
    this.run = run;
    this.picture = new Picture(pane);
    for (let step = 0; step <= run.end; step++) {
      for (const write of run.effects(step).heap) {
        if (write.made) this.histories.set(write.address, []);
        this.histories.get(write.address)?.push([step, write]);
        this.picture.foresee(write);
      }
    }
  }

  /** @param {number} address @returns {Write | undefined} */
  object(address) {
    const [first, ...later] = this.histories.get(address)?.filter(([step]) => step <= this.run.step) ?? [];
    const written = new Map(later.flatMap(([, { fields }]) => fields));
    return first && { ...first[1], fields: first[1].fields.map(([field, value]) => [field, written.get(field) ?? value]) };
  }

  /** If the objects are too many: what has changed, what the variables reach, and the latest. */
  show() {
    const { step, variables: pooled, lines } = this.run;
    const variables = pooled.map((index) => trace.pool[index]);
    const term = lines.map((line) => trace.pool[line].map((/** @type {number} */ piece) => trace.pool[piece][0]).join("")).join("\n");
    const born = [...this.histories].filter(([, [[made]]]) => made <= step).map(([address]) => address);
    /** @type {Sight["changed"]} */
    const changed = this.run.effects(step).heap.map(({ address, made, fields }) => [address, made ? null : fields[0][0].replace(/\{.*/, "")]);
    const reached = reachable(variables, term, (address) => this.object(address), MOST_OBJECTS);
    const wanted = new Set([...changed.map(([address]) => address), ...reached, ...born.slice(-MOST_OBJECTS).reverse()]);
    const objects = [...wanted].flatMap((address) => this.object(address) ?? []).slice(0, MOST_OBJECTS);
    this.picture.show({ objects, total: born.length, changed, term: term.includes("…") ? null : term, variables }, variables);
  }
}
