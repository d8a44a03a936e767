// A browser may break a line after any picture, and a typeset formula is one.
function keepPunctuationWithFormulas() {
  for (const formula of document.querySelectorAll("mjx-container:not([display])")) {
    const text = formula.nextSibling;
    const marks = text?.nodeType === Node.TEXT_NODE && /^[,.;:?!)"]+/.exec(text.data);
    if (!marks) continue;
    text.splitText(marks[0].length);
    const together = document.createElement("span");
    together.style.whiteSpace = "nowrap";
    formula.before(together);
    together.append(formula, text);
  }
}

// JupyterLab's delimiters. Each formula carries its own glyphs, so that it survives being
// copied into the window of the speaker notes.
window.MathJax = {
  tex: { inlineMath: [["$", "$"], ["\\(", "\\)"]] },
  svg: { fontCache: "local", scale: 0.94 },
  options: { enableMenu: false },
  startup: {
    pageReady: () => MathJax.startup.defaultPageReady().then(keepPunctuationWithFormulas),
  },
};
