// Asking the module, which runs in a worker.

import { byId } from "./dom";
import type { Requests, Room } from "./messages";

const script = URL.createObjectURL(new Blob([JSON.parse(byId("worker").textContent)], { type: "text/javascript" }));
const bytes = unpacked(byId("module").textContent, "gzip");

/** The bytes that `base64` holds, unless they are more than `most`. */
export async function unpacked(base64: string, format: CompressionFormat, most = Infinity): Promise<ArrayBuffer> {
  const letters = atob(base64);
  const packed = new Uint8Array(letters.length);
  for (let index = 0; index < letters.length; index++) packed[index] = letters.charCodeAt(index);
  const counted = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, next): void {
      most -= chunk.length;
      if (most < 0) next.error(new RangeError());
      else next.enqueue(chunk);
    },
  });
  return new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream(format)).pipeThrough(counted)).arrayBuffer();
}

/** The module has trapped, or was ended. Whatever is asked next goes to a new one. */
export class Trap extends Error {
  constructor(readonly overflowed: boolean) {
    super();
  }
}

export class Module {
  #worker: Promise<Worker> | undefined;
  #waiting: ((answer: string | Trap) => void)[] = [];

  /** Hears of each trap, whichever request has met it. */
  onTrap: (trap: Trap) => void = () => {};

  constructor(readonly room: () => Room) {}

  async #start(): Promise<Worker> {
    const worker = new Worker(script);
    worker.onmessage = ({ data }: MessageEvent<string | { overflowed: boolean }>): void =>
      typeof data === "string" ? this.#waiting.shift()?.(data) : this.end(data.overflowed);
    worker.onerror = (): void => this.end();
    worker.postMessage(await bytes);
    return worker;
  }

  end(overflowed = false): void {
    void this.#worker?.then((worker) => worker.terminate());
    this.#worker = undefined;
    const trap = new Trap(overflowed);
    this.#waiting.splice(0).forEach((hear) => hear(trap));
    this.onTrap(trap);
  }

  async ask<Name extends keyof Requests>(name: Name, content: Requests[Name][0]): Promise<Requests[Name][1]> {
    // Half of a surrogate pair is no text to Rust.
    const whole = (_: string, value: unknown): unknown => (typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value);
    const envelope = JSON.stringify({ request: { [name]: content }, room: this.room() }, whole);
    const answer = await new Promise<string | Trap>((hear) => {
      this.#waiting.push(hear);
      void (this.#worker ??= this.#start()).then((worker) => worker.postMessage(envelope));
    });
    if (answer instanceof Trap) throw answer;
    return JSON.parse(answer);
  }
}
