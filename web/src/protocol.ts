// The messages of `src/web/messages.rs`. `UPDATE=1 cargo test --lib web::` writes this file.

import type { Sight } from "../../src/render/html/picture/sight.js";

export type Pieces = [text: string, style: string][];

export type Request = { "reset": { language: Language, editor: string | null, settings: Array<string>, prelude: boolean, } } | { "put": { name: string, bytes: Array<number>, } } | { "open": { document: Document, outside: Outside, breakpoints: Array<Dot>, } } | { "isOpen": string } | { "paste": { text: string, typed: boolean, } } | "next" | "endInput" | { "move": Move } | { "toggleBreakpoint": Line } | { "goOn": { pauses: boolean, } } | { "complete": string } | { "view": Perspective } | "scout" | "calls" | "locate" | { "highlight": { file: File, language: Language, } } | { "check": { document: Document, settings: Array<string>, } } | { "grade": { document: Document, settings: Array<string>, answer: string, } } | { "decode": { name: string, bytes: Array<number>, } } | { "encode": { original: Array<number>, text: string, } } | { "trapped": { overflowed: boolean, } };

export type Document = { language: Language, files: Array<File>, };

export type File = { name: string, text: string, };

export type Line = { file: number, line: number, };

export type Place = { file: number, from: number, to: number, };

export type Dot = { number: number, at: Line, condition: string | null, };

export type Progress = { step: number, output: string, breakpoints: Array<Dot>, };

export type Streams = { input: boolean, output: boolean, };

export type Moment = { step: number,
/**
 * How many stops before the next redex it is.
 */
back: number, };

export type Perspective = "program" | "calculus";

export type Calls = { rows: Array<Call>,
/**
 * What the tree leaves out.
 */
note: string | null,
/**
 * The last step that was looked at, if the run goes on after it.
 */
reach: number | null, };

export type Call = { depth: number,
/**
 * With its arguments and its result.
 */
text: Array<[string, string]>, from: Moment, until: Moment | null, };

export type Outside = { input: string,
/**
 * Whether the input ends there. Otherwise a run that needs more asks for it.
 */
ends: boolean, seed: number, };

export type Language = "java" | "jinja" | "fj" | "amyli";

export type Move = { "button": Button } | { "goto": number } | { "visit": Moment } | { "pick": number } | { "frame": number } | { "debug": string | null };

export type Button = "restart" | "back" | "step" | "over" | "into" | "finish" | "continue" | "rover" | "rinto" | "rfinish" | "rcontinue";

export type Position = {
/**
 * That of a run which was typed at the prompt.
 */
expression: string | null,
/**
 * Otherwise, the index of the program's main expression.
 */
main: number,
/**
 * Each step at which the user chose the redex, and the index of that redex.
 */
picks: Array<[number, number]>, moment: Moment, frame: number,
/**
 * `None` leaves it to the language.
 */
view: Perspective | null, };

export type Answer = { echo: Array<[string, string]>, reply: Array<[string, string]>, failed: boolean,
/**
 * The first error or warning of the reply, in one line.
 */
warning: string | null,
/**
 * Where the reply's first error is, if that is in the editor's program.
 */
error: Place | null,
/**
 * How far it has come, if it is to be asked to go on.
 */
running: Progress | null, scene: Scene | null, downloads: Array<[string, Array<number>]>, errand: Errand | null,
/**
 * With the longer input, if the program's question has been answered.
 */
outside: Outside | null, };

export type Errand = { "line": Line } | { "prompt": string } | { "load": Document } | { "language": Language } | { "save": { file: number, text: string, } };

export type Scene = { prompt: string,
/**
 * Those that are not as usual, each as `:set` takes it.
 */
settings: Array<string>,
/**
 * `None` if there is no run.
 */
owner: Owner | null,
/**
 * Whether the run is still the one that opening the editor's program started.
 */
isAsOpened: boolean, course: number | null, moment: Moment,
/**
 * The chosen call, counted from the innermost.
 */
frame: number, view: Perspective,
/**
 * The panels that `:view` has named. `None` leaves them to the view.
 */
panels: Array<string> | null, headline: Array<[string, string]>, title: Array<[string, string]>, term: Array<[string, string]>, place: Place | null,
/**
 * The parts of the expression at that place that have their values already.
 */
values: Array<[Place, Array<[string, string]>]>,
/**
 * The call that has just come back, with its result unless that is `void`.
 */
returned: [Place, Array<[string, string]> | null] | null,
/**
 * The name and the meaning of the next rule, and the derivation of the step.
 */
rule: [string, string, Tree] | null,
/**
 * Why the run has no value, or the editor's program no run.
 */
fault: string | null, output: string,
/**
 * Whether the program asks for a line now.
 */
asks: boolean, streams: Streams, linesRead: number,
/**
 * Whether the run has drawn random numbers from the page's seed.
 */
isRandom: boolean,
/**
 * Whether the language has a heap.
 */
hasHeap: boolean, picture: Sight, breakpoints: Array<Dot>, };

export type Owner = "editor" | "prompt";

export type Tree = [string | null, Array<[string, string]>, Array<Tree>];

export type Report = { course: number | null, step: number,
/**
 * Whether the run ends there.
 */
ends: boolean,
/**
 * Whether to ask for more.
 */
more: boolean, };

export type Fault = { place: Place, severity: "error" | "warning", code: string, message: string, };

export type Decoded = { file: File, language: Language,
/**
 * Whether the file's bytes are just that text in UTF-8.
 */
isPlain: boolean, };
