import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";

/** The colours are the page's variables, so both themes share it. */
export const editorLook: Extension = [
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: [tags.keyword, tags.standard(tags.variableName)], color: "var(--code-keyword)", fontWeight: "600" },
      { tag: [tags.variableName, tags.local(tags.variableName)], color: "var(--code-variable)" },
      { tag: tags.atom, color: "var(--code-term)" },
      { tag: [tags.string, tags.number, tags.meta], color: "var(--code-literal)" },
      { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
    ]),
  ),
  EditorView.theme({
    "&": { height: "100%", fontSize: "12.5px" },
    "&.cm-focused": { outline: "2px solid var(--accent)", outlineOffset: "-2px" },
    ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.55" },
    ".cm-content": { padding: "8px 0", caretColor: "var(--text) !important" },
    ".cm-gutters": { background: "transparent", color: "var(--muted)", border: "none", paddingLeft: "6px" },
    ".cm-tooltip": {
      background: "var(--surface)",
      color: "var(--text)",
      border: "1px solid var(--line)",
      borderRadius: "6px",
      boxShadow: "var(--shadow)",
    },
    ".cm-tooltip-autocomplete ul li[aria-selected]": { background: "var(--accent)", color: "var(--on-accent)" },
    ".cm-completionInfo": { fontFamily: "var(--sans)", maxWidth: "260px !important" },
    ".cm-completionDetail": { float: "right", marginLeft: "2em" },
    ".cm-lintRange-error": { backgroundColor: "color-mix(in srgb, var(--critical) 18%, transparent)" },
  }),
];
