// Moving and zooming a drawing with the pointer.

/** A press that moves no further is a click. */
const CLICK_SLACK = 4;
export const [ZOOM_IN, ZOOM_OUT] = [1.25, 0.8];

/**
 * Dragging pans, and clicks nothing. Ctrl and the wheel zoom.
 * @param {HTMLElement} box @param {(right: number, down: number) => void} pan @param {(factor: number) => void} zoom
 */
export function followGestures(box, pan, zoom) {
  let dragged = 0;
  box.addEventListener("pointerdown", () => (dragged = 0));
  box.addEventListener("pointermove", ({ buttons, movementX, movementY }) => {
    if (!buttons) return;
    dragged += Math.hypot(movementX, movementY);
    if (dragged > CLICK_SLACK) pan(-movementX, -movementY);
  });
  box.addEventListener("click", (event) => dragged > CLICK_SLACK && event.stopPropagation(), { capture: true });
  box.addEventListener("wheel", (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    zoom(Math.exp(-event.deltaY / 400));
  });
}
