// Indenting by brackets, which all the languages have. Nothing is closed for the user, who types the closing bracket.

import { indentOnInput, indentService, indentUnit } from "@codemirror/language";
import { EditorState, type Extension, countColumn } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";

const CLOSER = /^\s*[})]/;
const STRINGS_AND_COMMENTS = /"(\\.|[^"\\\n])*"|'(\\.|[^'\\\n])'|\/\/.*|\/\*[^]*?\*\//g;

/** The line of the last bracket that `before` leaves open, up to that bracket. */
function openerLine(before: string): string | undefined {
  const code = before.replace(STRINGS_AND_COMMENTS, (text) => "_".repeat(text.length));
  for (let at = code.length - 1, closed = 0; at >= 0; at--) {
    closed += Number("})".includes(code[at])) - Number("{(".includes(code[at]));
    if (closed < 0) return before.slice(before.lastIndexOf("\n", at) + 1, at);
  }
  return undefined;
}

const byBrackets = indentService.of((context, position) => {
  const { doc, tabSize } = context.state;
  const margin = (line: string): number => countColumn(line, tabSize, line.search(/\S|$/));
  const before = doc.sliceString(0, position);
  if (CLOSER.test(context.textAfterPos(position))) return margin(openerLine(before) ?? "");
  const last = before.slice(before.lastIndexOf("\n") + 1);
  return margin(last) + (openerLine(last) === undefined ? 0 : context.unit);
});

/** Moves a closing bracket that is typed at the start of a line under the line that opened it. */
const closers = [indentOnInput(), EditorState.languageData.of(() => [{ indentOnInput: /^\s*[})]$/ }])];

/** The deepest that the rest of a wrapped line is indented, so that a narrow editor has room for it. */
const DEEPEST_HANG = 16;

/** Lets a line that wraps go on further in than it starts, so that the shape of the code stays plain. */
const hanging = EditorView.decorations.of(({ viewport, state: { doc, tabSize } }) => {
  const lines = [];
  for (let number = doc.lineAt(viewport.from).number; number <= doc.lineAt(viewport.to).number; number++) {
    const { from, text } = doc.line(number);
    const hang = Math.min(countColumn(text, tabSize, text.search(/\S|$/)) + tabSize, DEEPEST_HANG);
    lines.push(Decoration.line({ attributes: { style: `--hang: ${hang}ch` } }).range(from));
  }
  return Decoration.set(lines);
});

/** Indents by as much as the first indented line of `text` does. */
export function indentation(text: string): Extension {
  const unit = /^(\t| {2,8})(?=[^\s*])/m.exec(text)?.[1] ?? "    ";
  return [indentUnit.of(unit), byBrackets, closers, hanging];
}
