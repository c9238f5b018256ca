// Put into the page by `same.spec.ts`: a session on the page's own module, fed as a pipe would feed it.

import { Module } from "../src/module";
import type { Answer, Language } from "../src/protocol";

export interface Script {
  lang: string;
  prelude: boolean;
  files: [name: string, bytes: number[]][];
  input: string;
}

/** All that it says, as `jstep --echo` would. */
async function converse({ lang, prelude, files, input }: Script): Promise<string> {
  const module = new Module(() => [80, 80, 24]);
  for (const [name, bytes] of files) await module.ask("put", { name, bytes });
  await module.ask("reset", { language: lang as Language, editor: null, settings: [], prelude });
  let said = "";
  await module.ask("paste", { text: input, typed: false });
  for (let answer: Answer | null; (answer = await module.ask("next", null)); ) {
    // A question that is left unanswered has no echo.
    if (answer.echo.length > 0) said += `${answer.echo.map(([text]) => text).join("")}\n`;
    for (; ; answer = await module.ask("goOn", { pauses: false })) {
      said += answer.reply.map(([text]) => text).join("");
      if (answer.running === null) break;
    }
  }
  module.end();
  return said;
}

Object.assign(window, { converse });
