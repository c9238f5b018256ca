// What the module is asked, and what it answers. `src/web/messages.rs` has the same shapes.

import type { Holder, Sight, Write } from "../../src/render/html/picture.js";

export type Pieces = [text: string, style: string][];
export type Place = [from: number, to: number];
export type Tree = [rule: string | null, conclusion: Pieces, premises: Tree[]];
export type Room = [logColumns: number, termColumns: number, termLines: number];

export interface Program {
  name: string;
  text: string;
}

export interface Choices {
  assign: string;
  throw: string;
  unchecked: boolean;
  strict: boolean;
}

export interface Variable extends Holder {
  type?: string;
  call?: [name: string, depth: number];
  changed: boolean;
}

export interface Scene {
  prompt: string;
  choices: Choices;
  course: number | null;
  step: number;
  headline: Pieces;
  title: Pieces;
  term: Pieces;
  place: Place | null;
  rule: [name: string, meaning: string, why: Tree] | null;
  fault: string | null;
  variables: Variable[];
  output: string;
  heap: Sight | null;
  breakpoints: [number: number, line: number][];
}

export interface Answer {
  echo: Pieces;
  reply: Pieces;
  failed: boolean;
  running: number | null;
  scene: Scene | null;
  downloads: [name: string, bytes: number[]][];
  edit: number | string | null;
}

export interface Report {
  course: number | null;
  step: number;
  ends: boolean;
  more: boolean;
  writes: Write[];
}

export interface Fault {
  place: Place;
  severity: "error" | "warning";
  code: string;
  message: string;
}

/** For each request: what goes with it, and what comes back. */
export interface Requests {
  reset: [{ lang: string; prelude: boolean }, Answer];
  put: [{ name: string; bytes: number[] }, null];
  open: [Program, Answer];
  isOpen: [string, boolean];
  paste: [{ text: string; typed: boolean }, null];
  next: [null, Answer | null];
  command: [string, Answer];
  goOn: [{ pauses: boolean }, Answer];
  complete: [string, [from: number, words: string[]]];
  scout: [null, Report];
  highlight: [Program, Pieces];
  check: [[Program, Choices], Fault[]];
  grade: [[Program, Choices, string], Pieces];
  decode: [{ name: string; bytes: number[] }, { Ok: [text: string, lang: string] } | { Err: Pieces }];
  trapped: [{ overflowed: boolean }, Answer];
}
