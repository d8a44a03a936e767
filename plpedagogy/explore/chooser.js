// The browser's half of chooser.py. Each piece waits for the kernel to ask for it.

function render({ model, el }) {
  const input = Object.assign(document.createElement("input"), { type: "file", hidden: true });
  const button = Object.assign(document.createElement("button"), {
    className: "jupyter-widgets jupyter-button",
    textContent: model.get("label"),
  });
  button.style.width = "20em";
  el.append(button, input);

  let upload, file;
  button.addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    if (!input.files.length) return;
    [upload, file] = [Math.random().toString(36), input.files[0]];
    input.value = ""; // so that the same file, once mended, can be chosen again
    model.send({ event: "chosen", upload, name: file.name, size: file.size });
  });

  async function sendPiece(request) {
    if (request.upload !== upload) return;
    try {
      const piece = await file.slice(request.start, request.end).arrayBuffer();
      model.send({ event: "piece", upload: request.upload }, undefined, [piece]);
    } catch {
      model.send({ event: "unreadable", upload: request.upload });
    }
  }
  model.on("msg:custom", sendPiece);
  model.send({ event: "ready" });
  return () => model.off("msg:custom", sendPiece);
}

export default { render };
