// What comes back for each request to the module. `protocol.ts` has the shapes.

import type { Answer, Calls, Decoded, Fault, Pieces, Position, Report, Request } from "./protocol";

export type Room = [logColumns: number, termColumns: number, termLines: number];

/** The error is a sentence for the user. */
export type Result<Value> = { Ok: Value } | { Err: string };

/** What goes with a request. */
export type Content<Name extends string> = Name extends Request ? null : Extract<Request, Record<Name, unknown>>[Name];

export interface Answers {
  reset: Answer;
  put: null;
  open: Answer;
  isOpen: boolean;
  paste: null;
  next: Answer | null;
  endInput: Answer;
  move: Answer;
  toggleBreakpoint: Answer;
  goOn: Answer;
  complete: [from: number, words: string[]];
  view: Answer;
  scout: Report;
  calls: Calls | null;
  locate: Result<Position>;
  highlight: Pieces;
  check: Fault[];
  grade: Pieces;
  decode: Result<Decoded>;
  encode: Result<number[]>;
  trapped: Answer;
}
