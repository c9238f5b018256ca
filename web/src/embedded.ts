// Whether the page is a part of another, such as a course's. It then shows one program, and keeps no drafts.

import { partsOf } from "./links";

export const isEmbedded = partsOf(location.hash).has("embed");

document.documentElement.classList.toggle("embedded", isEmbedded);
