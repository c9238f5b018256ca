// Asking the module, which runs in a worker.

import { unpacked } from "./bytes";
import { byId } from "./dom";
import { notify } from "./notices";
import type { Answer } from "./protocol";
import type { Answers, Content, Room } from "./requests";

/** What a worker says: an answer, that it has started or why it could not, or that the module has trapped. */
export type Message = string | { isReady: true } | { failure: string } | { overflowed: boolean };

const script = URL.createObjectURL(new Blob([JSON.parse(byId("worker").textContent)], { type: "text/javascript" }));
let bytes: Promise<ArrayBuffer> | undefined;
/** Set once a worker has failed to start. No other is tried then, and requests get no answer. */
let isUnusable = false;

function giveUp(cause: string): void {
  if (!isUnusable) notify("browser", `jstep cannot run here: ${cause}. ${byId("needs").textContent}`);
  isUnusable = true;
}

const missing = ["WebAssembly", "Worker", "DecompressionStream"].filter((name) => !Reflect.get(window, name));
if (missing.length > 0) giveUp(`this browser has no ${missing.join(" and no ")}, or has it switched off`);

/** The module has trapped, or was ended. Whatever is asked next goes to a new one. */
export class Trap extends Error {
  constructor(readonly overflowed: boolean) {
    super();
  }
}

export class Module {
  #worker: Promise<Worker | undefined> | undefined;
  #waiting: ((answer: string | Trap) => void)[] = [];

  /** Hears of each trap, whichever request has met it. */
  onTrap: (trap: Trap) => void = () => {};

  constructor(readonly room: () => Room) {}

  async #start(): Promise<Worker> {
    const module = await (bytes ??= unpacked(byId("module").textContent, "gzip"));
    const worker = new Worker(script);
    let isReady = false;
    worker.onmessage = ({ data }: MessageEvent<Message>): void => {
      if (typeof data === "string") this.#waiting.shift()?.(data);
      else if ("isReady" in data) isReady = true;
      else if ("failure" in data) giveUp(`its WebAssembly did not start (${data.failure})`);
      else this.end(data.overflowed);
    };
    worker.onerror = (): void => (isReady ? this.end() : giveUp("the browser or this site forbids it to start a Worker"));
    worker.postMessage(module);
    return worker;
  }

  end(overflowed = false): void {
    void this.#worker?.then((worker) => worker?.terminate());
    this.#worker = undefined;
    const trap = new Trap(overflowed);
    this.#waiting.splice(0).forEach((hear) => hear(trap));
    this.onTrap(trap);
  }

  async ask<Name extends keyof Answers>(name: Name, content: Content<Name>): Promise<Answers[Name]> {
    // Half of a surrogate pair is no text to Rust.
    const whole = (_: string, value: unknown): unknown => (typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value);
    const envelope = JSON.stringify({ request: { [name]: content }, room: this.room() }, whole);
    const answer = await new Promise<string | Trap>((hear) => {
      this.#waiting.push(hear);
      if (isUnusable) return;
      this.#worker ??= this.#start().catch((error: unknown) => void giveUp(String(error)));
      void this.#worker.then((worker) => worker?.postMessage(envelope));
    });
    if (answer instanceof Trap) throw answer;
    return JSON.parse(answer);
  }

  /** The words for the trap that a request has met. */
  async explain(error: unknown): Promise<Answer> {
    return this.ask("trapped", { overflowed: error instanceof Trap && error.overflowed });
  }
}
