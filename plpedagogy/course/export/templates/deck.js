// Fit each slide to the screen, number its steps, and start reveal.js.
// A full slide first gets slightly smaller type, and then continues on another.

const TYPE_SIZES = [34, 32, 30, 28, 26]; // pixels, on a slide of 1280 by 720
const CONTINUED_SIZE = 28;
const SIZES_BY_A_FIGURE = TYPE_SIZES.slice(2);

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

function continuation(slide, blocks, mark) {
  const next = slide.cloneNode(true);
  next.classList.add(mark);
  next.removeAttribute("data-live");
  next.querySelectorAll(".move, .sliders").forEach((part) => part.remove());
  next.querySelector(".body").className = "body";
  next.querySelector(".body").replaceChildren(...blocks);
  slide.after(next);
  fit(next);
}

// Room for the usual read-out and those of the vote, so that the picture stays put while a slider
// moves. A longer one, such as a refusal, takes its room from the picture.
function reserveReadout(explorer) {
  const { readout, readouts, places } = explorer;
  const shown = readout.innerHTML;
  const heights = readouts.map((html) => {
    readout.innerHTML = html;
    return readout.offsetHeight;
  });
  readout.innerHTML = shown;
  const ofVote = places.map((place) => heights[explorer.frameAt(place)]);
  const usual = heights.sort((a, b) => a - b)[heights.length >> 1];
  readout.style.minHeight = `${Math.max(usual, ...ofVote)}px`;
}

function fit(slide) {
  const body = slide.querySelector(".body");
  const verdict = slide.querySelector(".verdict");
  if (verdict) fitsInSomeSize(verdict, TYPE_SIZES);
  if (slide.explorer) reserveReadout(slide.explorer);

  const solution = [...body.querySelectorAll(".solution")];
  if (solution.length && solution.length < body.children.length) {
    if (fitsInSomeSize(body, TYPE_SIZES.filter((size) => size >= CONTINUED_SIZE))) return;
    solution.forEach((block) => block.remove());
    continuation(slide, solution, "solved");
  }
  const sizes = body.querySelector("figure") ? SIZES_BY_A_FIGURE : TYPE_SIZES;
  if (fitsInSomeSize(body, sizes)) return;
  body.classList.add("wrapped");
  if (fitsInSomeSize(body, sizes)) return;

  body.style.fontSize = `${CONTINUED_SIZE}px`;
  const blocks = [...body.children];
  let rest = refill(body, body, [blocks.slice(0, 1)]);
  rest = overflows(body)
    ? [...divide(body, blocks[0]), ...blocks.slice(1)]
    : refill(body, body, blocks.map((block) => [block]));
  if (overflows(body)) body.classList.add("scrolls");
  if (rest.length) continuation(slide, rest, "continued");
}

// Short lines of code can be larger than long ones, and the back row is glad of it.
function enlargeCode(slide) {
  const body = slide.querySelector(".body");
  if (body.matches(".wrapped, :has(figure)")) return;
  const isTight = (line) => line.scrollWidth > line.clientWidth;
  body.classList.add("large-code");
  if (overflows(body) || [...body.querySelectorAll(".line")].some(isTight)) {
    body.classList.remove("large-code");
  }
}

// The steps are the fragment cells, the parts of a solution, the further lines of an aligned
// derivation, and last the moves that answer a vote.
function numberSteps(slide) {
  let index = -1;
  let step = slide.querySelector(".block")?.dataset.step;
  const reveal = (element) => {
    element.classList.add("fragment");
    element.setAttribute("data-fragment-index", index);
  };
  const first = step;
  for (const block of slide.querySelectorAll(".block")) {
    if (block.dataset.step !== step) index += 1;
    step = block.dataset.step;
    if (step !== first) reveal(block);
    const lines = '[display] [data-mml-node="math"] > [data-mml-node="mtable"]:only-child';
    for (const line of block.querySelectorAll(`${lines} > [data-mml-node="mtr"]:not(:first-child)`)) {
      index += 1;
      reveal(line);
    }
  }
  for (const move of slide.querySelectorAll(".move")) {
    index += 1;
    reveal(move);
  }
}

function followVote() {
  const slide = Reveal.getCurrentSlide();
  for (const other of Reveal.getSlides()) other.inert = other !== slide && !Reveal.isOverview();
  slide.explorer?.places.forEach((place) => slide.explorer.fetch(place));
  slide.explorer?.goTo(slide.querySelectorAll(".move.visible").length);
}

// reveal.js ignores the keyboard while a slider has the focus, so a slider keeps only its own keys.
function shareKeys(slider) {
  slider.addEventListener("pointerup", () => setTimeout(() => slider.blur()));
  slider.addEventListener("keydown", (event) => {
    if (/^(Arrow|Home|End|Tab|Shift)/.test(event.key)) return;
    if (event.key.startsWith("Page")) event.preventDefault();
    slider.blur();
  });
}

addEventListener("load", async () => {
  await MathJax.startup.promise;
  await Promise.allSettled([...document.fonts].map((font) => font.load()));
  // The window of the speaker notes lacks the style that hides this copy for screen readers.
  document.querySelectorAll(".notes mjx-assistive-mml").forEach((copy) => copy.remove());
  document.querySelectorAll(".notes details").forEach((fold) => (fold.open = true));
  const slides = () => document.querySelectorAll(".slides > section");
  slides().forEach(fit);
  slides().forEach(enlargeCode);
  slides().forEach(numberSteps);
  document.querySelector(".reveal").classList.remove("measuring");
  document.querySelectorAll(".sliders input").forEach(shareKeys);
  const changes = "ready slidechanged fragmentshown fragmenthidden overviewshown overviewhidden";
  for (const change of changes.split(" ")) Reveal.on(change, followVote);
  // A printed slide shows all its steps, and so the answer.
  Reveal.on("pdf-ready", () => Reveal.getSlides().forEach((s) => s.explorer?.goTo(Infinity)));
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
