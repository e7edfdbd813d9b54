// The editor is in a shadow root, which the page's style sheets do not reach. Their colours and its font do.

import { EditorView } from "/vendor/codemirror/view.js";

export const theme = EditorView.theme({
    "&": { height: "100%" },
    "&.cm-focused": { outline: "none" },
    ".cm-scroller": { font: "inherit", fontVariantLigatures: "none" },
    ".cm-content": { padding: "8px 0", caretColor: "var(--ink)" },
    ".cm-line": { padding: "0 8px" },
    ".cm-placeholder": { color: "var(--faint)" },
    "::selection": { background: "#e57d2247" },

    ".number, .remark": { color: "var(--faint)" },
    ".keyword": { color: "var(--accent)" },
    ".quoted": { color: "var(--good)" },

    ".cm-line:has(.cm-lintRange)": { boxShadow: "inset 3px 0 0 var(--gold)" },
    ".cm-lintRange.cm-lintRange-warning": {
        background: "#efb73e33",
        textDecoration: "underline wavy var(--bad) 1px",
        textUnderlineOffset: "3px",
    },
    ".cm-line.current": {
        background: "var(--pointer-wash, var(--warn-wash))",
        boxShadow: "inset 3px 0 0 var(--pointer, var(--rust))",
    },
    ".statement": {
        borderRadius: "3px",
        background: "var(--pointer-mark, light-dark(#fadf8e, #574312))",
        boxShadow: "0 0 0 1.5px var(--pointer, var(--rust))",
        fontWeight: "700",
    },
    ".statement *": { color: "var(--ink)" },

    ".cm-gutters": { border: "0", background: "var(--sunk)" },
    ".cm-gutter": { width: "1.2lh", cursor: "pointer" },
    ".dot": {
        display: "block",
        height: "1lh",
        background: "radial-gradient(circle, var(--edge) 2px, transparent 2.5px)",
    },
    ".dot:hover": { background: "radial-gradient(circle, #e5432a66 5.5px, transparent 6px)" },
    ".dot.breakpoint": { background: "radial-gradient(circle, #e5432a 5.5px, transparent 6px)" },

    ".cm-tooltip": {
        maxWidth: "min(440px, 100vw - 24px)",
        overflow: "hidden",
        border: "1px solid var(--edge)",
        borderRadius: "8px",
        background: "var(--paper)",
        boxShadow: "0 6px 20px #0003",
        color: "var(--ink)",
    },
    ".cm-panels.cm-panels-bottom": { zIndex: "1", border: "0", background: "var(--sunk)", color: "var(--ink)" },
    ".explanation, .cm-diagnostic": { padding: "5px 10px", font: "0.85rem/1.35 var(--sans)" },
    ".explanation code": { marginRight: "4px", color: "var(--accent)", fontFamily: "var(--mono)" },
    ".cm-diagnostic.cm-diagnostic-warning": { borderLeft: "4px solid var(--gold)" },
    ".cm-tooltip.cm-tooltip-autocomplete > ul": { maxWidth: "100%", maxHeight: "none", font: "inherit" },
    ".cm-tooltip.cm-tooltip-autocomplete > ul > li": {
        display: "grid",
        gridTemplateColumns: "8ch 1fr",
        alignItems: "baseline",
        padding: "4px 10px",
        whiteSpace: "normal",
    },
    ".cm-tooltip.cm-tooltip-autocomplete > ul > li:is(:hover, [aria-selected])": {
        background: "var(--warn-wash)",
        color: "inherit",
    },
    ".cm-completionLabel": { color: "var(--accent)", fontWeight: "700" },
    ".cm-completionDetail": { margin: "0", font: "0.85rem/1.35 var(--sans)" },
});
