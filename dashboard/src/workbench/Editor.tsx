import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  insertBracket,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput, StreamLanguage } from "@codemirror/language";
import { sparql } from "@codemirror/legacy-modes/mode/sparql";
import { lintGutter, setDiagnostics, type Diagnostic } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { effect } from "@preact/signals";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Refusal } from "../service/http";
import { complete } from "./completion";
import { dialectOf, SIGNED_VARIABLE } from "./dialect";
import { editorLook } from "./editorLook";
import { fault, queryText, runQuery } from "./session";

export function Editor(): VNode {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!host.current) return;
    // In a shadow root CodeMirror adopts its style sheets. Elsewhere it writes inline ones, which the policy forbids.
    const root = host.current.attachShadow({ mode: "open" });
    const editor = new EditorView({ root, parent: root, doc: queryText.peek(), extensions });
    const stopText = effect(() => {
      const insert = queryText.value;
      if (insert !== editor.state.doc.toString())
        editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert } });
    });
    const stopFaults = effect(() => {
      const marks = fault.value?.query === queryText.value ? diagnose(fault.value.refusal, editor.state.doc) : [];
      // Not from within the editor's own update.
      queueMicrotask(() => {
        editor.dispatch(setDiagnostics(editor.state, marks), {
          effects: marks.map(({ from }) => EditorView.scrollIntoView(from)),
        });
      });
    });
    return () => {
      stopText();
      stopFaults();
      editor.destroy();
    };
  }, []);
  return <div ref={host} class="editor" />;
}

/** Tab is left to move the focus, except where it takes a completion. */
const extensions = [
  lineNumbers(),
  lintGutter(),
  history(),
  indentOnInput(),
  bracketMatching(),
  closeBrackets(),
  StreamLanguage.define({
    ...sparql,
    token: (stream, state) =>
      dialectOf(queryText.peek()) !== "sparql" && stream.match(SIGNED_VARIABLE)
        ? "variableName.local"
        : sparql.token(stream, state),
  }),
  autocompletion({ override: [complete], icons: false }),
  editorLook,
  keymap.of([
    {
      key: "Mod-Enter",
      run: () => {
        runQuery();
        return true;
      },
    },
    { key: "Tab", run: acceptCompletion },
    ...closeBracketsKeymap,
    ...defaultKeymap,
    ...historyKeymap,
  ]),
  EditorView.domEventHandlers({ beforeinput: typeOverSelection }),
  EditorView.lineWrapping,
  EditorView.contentAttributes.of({ "aria-label": "SPARQL query", tabindex: "0" }),
  EditorView.updateListener.of(({ docChanged, state }) => {
    if (docChanged) queryText.value = state.doc.toString();
  }),
];

/** Chromium would carry the selection's colours over in an inline style, which the policy forbids. */
function typeOverSelection({ inputType, data }: InputEvent, editor: EditorView): boolean {
  if (inputType !== "insertText" || !data || editor.state.selection.main.empty) return false;
  editor.dispatch(
    insertBracket(editor.state, data) ??
      editor.state.update(editor.state.replaceSelection(data), { userEvent: "input.type" }),
  );
  return true;
}

/** At the line that the service names; or else at the term that its message begins with. */
function diagnose({ message, line, column = 1 }: Refusal, text: Text): Diagnostic[] {
  let from: number;
  if (line) {
    const found = text.line(Math.min(line, text.lines));
    from = Math.max(found.from, Math.min(found.from + column - 1, found.to - 1));
  } else {
    const term = /^[\w-]*:[\w-]+/.exec(message)?.[0];
    from = term ? text.toString().search(new RegExp(`${term}(?![\\w-])`)) : -1;
  }
  if (from < 0) return [];
  const length = /^([\w?:-]+|.)/.exec(text.sliceString(from, text.lineAt(from).to))?.[0].length ?? 0;
  return [{ from, to: from + length, severity: "error", message }];
}
