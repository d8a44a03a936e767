// Fit each slide to the screen, number its steps, and start reveal.js.
// A full slide first gets slightly smaller type, and then continues on another.

const TYPE_SIZES = [34, 32, 30, 28, 26]; // pixels, on a slide of 1280 by 720
const CONTINUED_SIZE = 28;

const overflows = (body) =>
  body.scrollHeight > body.clientHeight + 1 || body.scrollWidth > body.clientWidth + 1;

function fitsInSomeSize(body, sizes) {
  return sizes.some((size) => {
    body.style.fontSize = `${size}px`;
    return !overflows(body);
  });
}

// Put the pieces back into the parent while they fit, at least one, and return the others.
function refill(body, parent, pieces) {
  parent.replaceChildren();
  for (const [index, piece] of pieces.entries()) {
    parent.append(...piece);
    if (index > 0 && overflows(body)) {
      piece.forEach((node) => node.remove());
      return pieces.slice(index).flat();
    }
  }
  return [];
}

// The places where a block may break: between rows, lines of code, items or words.
const divisible = (block) => block.querySelector("tbody, pre") ?? block.firstElementChild;

function piecesOf(part) {
  if (!part.matches("p, pre")) return [...part.children].map((child) => [child]);
  const code = part.querySelector("code");
  if (part.matches("pre") && code) code.replaceWith(...code.childNodes);
  const gap = part.matches("pre") ? /(?<=\n)/ : /(?<=\s)/;
  const pieces = [[]];
  for (const node of [...part.childNodes]) {
    const texts = node instanceof Text ? node.data.split(gap).map((text) => new Text(text)) : [node];
    for (const text of texts) {
      pieces.at(-1).push(text);
      if (gap.test(text.textContent.slice(-1))) pieces.push([]);
    }
  }
  return pieces.filter((piece) => piece.length);
}

function divide(body, block) {
  const remainder = block.cloneNode(true);
  const part = divisible(block);
  const rest = refill(body, part, piecesOf(part));
  if (!rest.length) return [];
  divisible(remainder).replaceChildren(...rest);
  if (part.matches("ol")) divisible(remainder).start = part.start + part.children.length;
  return [remainder];
}

function fit(slide) {
  const body = slide.querySelector(".body");
  if (fitsInSomeSize(body, TYPE_SIZES)) return;
  body.classList.add("wrapped");
  if (fitsInSomeSize(body, TYPE_SIZES.slice(-1))) return;

  body.style.fontSize = `${CONTINUED_SIZE}px`;
  const blocks = [...body.children];
  let rest = refill(body, body, [blocks.slice(0, 1)]);
  rest = overflows(body)
    ? [...divide(body, blocks[0]), ...blocks.slice(1)]
    : refill(body, body, blocks.map((block) => [block]));
  if (overflows(body)) body.classList.add("scrolls");
  if (!rest.length) return;

  const next = slide.cloneNode(true);
  next.classList.add("continued");
  next.querySelector(".body").className = "body";
  next.querySelector(".body").replaceChildren(...rest);
  slide.after(next);
  fit(next);
}

// Each fragment cell is a step, and so is each further line of an aligned derivation.
function numberSteps(slide) {
  let index = -1;
  let step = slide.querySelector(".block")?.dataset.step;
  const reveal = (element) => {
    element.classList.add("fragment");
    element.setAttribute("data-fragment-index", index);
  };
  for (const block of slide.querySelectorAll(".block")) {
    if (block.dataset.step !== step) index += 1;
    step = block.dataset.step;
    if (index >= 0) reveal(block);
    const lines = '[display] [data-mml-node="math"] > [data-mml-node="mtable"]:only-child';
    for (const line of block.querySelectorAll(`${lines} > [data-mml-node="mtr"]:not(:first-child)`)) {
      index += 1;
      reveal(line);
    }
  }
}

addEventListener("load", async () => {
  await MathJax.startup.promise;
  await document.fonts.ready;
  // The window of the speaker notes lacks the style that hides this copy for screen readers.
  document.querySelectorAll(".notes mjx-assistive-mml").forEach((copy) => copy.remove());
  document.querySelectorAll(".notes details").forEach((fold) => (fold.open = true));
  const slides = () => document.querySelectorAll(".slides > section");
  slides().forEach(fit);
  slides().forEach(numberSteps);
  document.querySelector(".reveal").classList.remove("measuring");
  Reveal.initialize({
    width: 1280,
    height: 720,
    margin: 0,
    maxScale: 4,
    center: false,
    hash: true,
    controls: false,
    slideNumber: "c/t",
    transition: "none",
    backgroundTransition: "none",
    scrollActivationWidth: null,
    pdfSeparateFragments: false,
    plugins: [RevealNotes],
  });
});
