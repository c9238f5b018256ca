// The module on a thread of its own. It gets its bytes first, and then answers each request in turn.

import { Playground, initSync } from "../../target/web/module/jstep.js";

let playground: Playground | undefined;

onmessage = ({ data }: MessageEvent<ArrayBuffer | string>): void => {
  try {
    if (typeof data === "string") {
      postMessage(playground?.ask(data) ?? { overflowed: false });
    } else {
      initSync({ module: data });
      playground = Playground.start();
    }
  } catch (error) {
    // The names that browsers have for a full stack.
    postMessage({ overflowed: error instanceof Error && ["RangeError", "InternalError"].includes(error.name) });
  }
};
