// JupyterLab's delimiters. Each formula carries its own glyphs, so that it survives being
// copied into the window of the speaker notes.
window.MathJax = {
  tex: { inlineMath: [["$", "$"], ["\\(", "\\)"]] },
  svg: { fontCache: "local", scale: 0.94 },
  options: { enableMenu: false },
};
