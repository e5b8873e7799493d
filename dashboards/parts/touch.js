// Bokeh claims every touch on a figure that has a drag tool. This gives swipes back to the browser (touch.py).

// The browser reads a surface's rule before it reports the touch, so new figures must be found beforehand.
const LOOK_EVERY_MS = 250
// Within this distance the browser has decided whether a touch scrolls.
const UNDECIDED_PX = 24

function allowScrolling() {
  for (const view of Bokeh.index.all_views()) {
    if (view.events_el) view.events_el.style.touchAction = "pan-y pinch-zoom"
  }
}

// Otherwise the start of a swipe would be a tiny zoom.
function hideUndecidedMoves() {
  let start = null
  function press(event) {
    const isOnAPlot = event.composedPath().some((each) => each.matches?.(".bk-events"))
    start = event.pointerType == "touch" && isOnAPlot ? event : null
  }
  function move(event) {
    if (start?.pointerId !== event.pointerId) return
    if (Math.hypot(event.x - start.x, event.y - start.y) < UNDECIDED_PX) event.stopPropagation()
    else start = null
  }
  addEventListener("pointerdown", press, true)
  addEventListener("pointermove", move, true)
}

function render() {
  if (!navigator.maxTouchPoints) return
  setInterval(allowScrolling, LOOK_EVERY_MS)
  hideUndecidedMoves()
}

export default {Touch: {render}}
