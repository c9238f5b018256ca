// The picture of the calls and the heap, in the element #heap.

import { Picture } from "../../src/render/html/picture/picture.js";
import { byId } from "./dom";
import type { Scene } from "./protocol";

export class Heap {
  /** Hears of a click on the box of a call. Frame 0 is the innermost. */
  onChoose: ((frame: number) => void) | undefined;
  #course: Scene["course"] = null;
  #picture = new Picture(byId("heap"), (frame) => this.onChoose?.(frame));

  show({ course, picture }: Scene): void {
    if (course !== this.#course) this.#picture.reset();
    this.#course = course;
    this.#picture.show(picture);
  }
}
