// A program, its settings, its input and seed, and a position in its run, in the fragment of an address.

import { MOST_BYTES, packed, unpacked } from "./bytes";
import { type Program, isFile } from "./drafts";
import { MOST_FILES } from "./files";
import { fileName, language, stem } from "./names";
import type { File, Move, Position } from "./protocol";

/** A link may name any number, and a program has only a few main expressions. */
const MOST_MAINS = 100;

export const START: Position = { expression: null, main: 0, picks: [], moment: { step: 0, back: 0 }, frame: 0, view: null };

/** What a link says of the page around its program. */
export interface Dress {
  isEmbedded: boolean;
  showsCalls: boolean;
}

async function encoded(text: string): Promise<string> {
  return (await packed(text)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

async function decoded(part: string | null): Promise<string> {
  return new TextDecoder().decode(await unpacked(part?.replaceAll("-", "+").replaceAll("_", "/") || "?", "deflate", MOST_BYTES));
}

/** The name comes first and the first file last, so that a link that is cut anywhere is known to be cut. */
export async function fragment(program: Program, { expression, main, picks, moment: { step, back }, frame, view }: Position, { isEmbedded, showsCalls }: Dress): Promise<string> {
  const { language, files: [{ name, text }, ...others], settings = [], outside = {} } = program;
  const parts = new URLSearchParams({ name: stem(name), lang: language, step: String(step) });
  if (back > 0) parts.append("back", String(back));
  if (view) parts.append("view", view);
  if (showsCalls) parts.append("calls", "1");
  if (isEmbedded) parts.append("embed", "1");
  if (name !== `${stem(name)}.${language}`) parts.append("file", name);
  for (const setting of settings) parts.append("set", setting);
  if (expression !== null) parts.append("debug", expression);
  if (main > 0) parts.append("main", String(main));
  for (const pick of picks) parts.append("pick", pick.join("-"));
  if (frame > 0) parts.append("frame", String(frame));
  if (outside.seed !== undefined && (language === "java" || language === "jinja")) parts.append("seed", String(outside.seed));
  if (outside.input) parts.append("input", await encoded(outside.input));
  if (outside.ends) parts.append("ends", "1");
  if (others.length > 0) parts.append("others", await encoded(JSON.stringify(others, ["name", "text"])));
  parts.append("program", await encoded(text));
  return `#${parts}`;
}

/** A mail or a forum may have escaped a link as HTML, even twice, or have added the sentence's punctuation to it. */
export function partsOf(hash: string): URLSearchParams {
  return new URLSearchParams(hash.slice(1).replace(/&(amp(;|%3B))+/gi, "&").replace(/[.,;:!?)\]]+$/, ""));
}

/** The files after the first. It throws if they are damaged. */
async function otherFiles(part: string | null): Promise<File[]> {
  const files: File[] = part === null ? [] : JSON.parse(await decoded(part));
  if (files.length >= MOST_FILES || !files.every(isFile)) throw new TypeError("no list of files");
  return files.map(({ name, text }) => ({ name: fileName(name) || "file", text }));
}

/** The link in `hash`, or why it cannot be opened. `undefined` if there is none. */
export async function linked(hash: string): Promise<{ program: Program; position: Position } | string | undefined> {
  const parts = partsOf(hash);
  if (!parts.has("program") && !/^#(n|na|nam|name|name=.*)$/.test(hash)) return undefined;
  let text, others, input;
  try {
    text = await decoded(parts.get("program"));
    others = await otherFiles(parts.get("others"));
    input = parts.has("input") ? await decoded(parts.get("input")) : "";
  } catch (error) {
    return error instanceof RangeError
      ? `This link holds over ${MOST_BYTES / 1e6} MB, which is too large for the editor.`
      : "This link is cut short, or damaged. Ask for it again, or for the program as a file.";
  }
  const count = (written?: string | null): number => (/^\d{1,15}$/.test(written ?? "") ? Number(written) : 0);
  const step = count(parts.get("step"));
  const lang = language(parts.get("lang")) ?? "jinja";
  const name = fileName(parts.get("file") || `${parts.get("name") || "program"}.${lang}`);
  const outside = { input, ends: parts.has("ends"), seed: parts.has("seed") ? count(parts.get("seed")) : undefined };
  return {
    program: { language: lang, files: [{ name, text }, ...others], settings: parts.getAll("set"), outside, isLinked: true },
    position: {
      expression: parts.get("debug"),
      main: count(parts.get("main")),
      picks: parts.getAll("pick").map((pick) => [count(pick.split("-")[0]), count(pick.split("-")[1])]),
      moment: { step, back: count(parts.get("back")) },
      frame: count(parts.get("frame")),
      // A link of an earlier release names no view, and its step is one that its author saw in the calculus.
      view: (["program", "calculus"] as const).find((view) => view === parts.get("view")) ?? (step > 0 ? "calculus" : null),
    },
  };
}

/** The moves that lead from a program that has just been opened to `position`. */
export function movesTo({ expression, main, picks, moment, frame }: Position): Move[] {
  const starts: Move[] = expression === null ? Array(Math.min(main, MOST_MAINS)).fill({ debug: null }) : [{ debug: expression }];
  const choices = picks.flatMap(([goto, pick]): Move[] => [{ goto }, { pick }]);
  // The picture marks what the last move has changed, and after a leap from the start that would be everything.
  const approach: Move[] = moment.step > 1 + (picks.at(-1)?.[0] ?? 0) ? [{ goto: moment.step - 1 }] : [];
  return [...starts, ...choices, ...approach, ...(moment.step > 0 || moment.back > 0 ? [{ visit: moment }] : []), ...(frame > 0 ? [{ frame }] : [])];
}
