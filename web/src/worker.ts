// The module on a thread of its own. It gets its bytes first, and then answers each request in turn.

import { Playground, initSync } from "../../target/web/module/jstep.js";
import type { Message } from "./module";

let playground: Playground | undefined;

function answer(data: ArrayBuffer | string): Message | undefined {
  try {
    if (typeof data === "string") return playground?.ask(data);
    initSync({ module: data });
    playground = Playground.start();
    return { isReady: true };
  } catch (error) {
    // The names that browsers have for a full stack.
    return playground ? { overflowed: error instanceof Error && ["RangeError", "InternalError"].includes(error.name) } : { failure: String(error) };
  }
}

onmessage = ({ data }: MessageEvent<ArrayBuffer | string>): void => {
  const message = answer(data);
  if (message !== undefined) postMessage(message);
};
