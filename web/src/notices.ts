// Warnings under the buttons, which stay in sight however far a phone's page is scrolled.

import { byId } from "./dom";

/** What the `browser` lacks, and that its `store` keeps nothing, stay for as long as they hold. `news` can be dismissed. */
type Topic = "browser" | "store" | "news";

/** An empty `text` takes the notice away. */
export function notify(topic: Topic, text: string): void {
  const words = byId(`${topic}-notice`);
  if (words.textContent !== text) words.textContent = text;
}
