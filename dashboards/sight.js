// Marks what a lesson's step names (sight.py), and keeps it in the window until the visitor scrolls elsewhere.

// Plots arrive late and warnings come and go, in shadow trees that no one observer can watch.
const LOOK_EVERY_MS = 150
const MARGIN_PX = 6
// As in frame.py, where the controls lie under the page.
const PHONE = matchMedia("(max-width: 599px)")
const CONTROLS_HEIGHT = "--controls-height"
const PLOT_MARK = {outline: "2px solid #cc79a7", borderRadius: "6px"}

const box = (element) => element.getBoundingClientRect()
const parentOf = (element) => element.parentElement ?? element.getRootNode().host

function lineage(element) {
  return element ? [element, ...lineage(parentOf(element))] : []
}

// In the order of the document. A plot's own parts are of no interest.
function shownIn(root, found = []) {
  for (const element of root.querySelectorAll("*")) {
    if (!element.checkVisibility()) continue
    found.push(element)
    if (element.shadowRoot && !element.matches(".bk-Figure")) shownIn(element.shadowRoot, found)
  }
  return found
}

function scrollerOf(element) {
  const scrolls = (each) => /auto|scroll/.test(getComputedStyle(each).overflowY)
  return lineage(parentOf(element)).find(scrolls)
}

function result(name, shown) {
  const plots = shown.filter((each) => each.matches(".bk-Figure"))
  if (name == "last plot") return plots.slice(-1)
  const [word, number = 1] = name.split(" ")
  return word == "plot" ? plots.slice(number - 1, number) : shown.filter((each) => each.matches(`.text.${word}`))
}

function control(setting, shown) {
  const selector = setting == "view" ? ".setting-view, .tabs > .sets" : `.setting-${setting}`
  return shown.filter((each) => each.matches(selector))
}

function span(elements) {
  const top = Math.min(...elements.map((each) => box(each).top)) - MARGIN_PX
  const bottom = Math.max(...elements.map((each) => box(each).bottom)) + MARGIN_PX
  return {top, bottom, height: bottom - top}
}

// Each part of the layout that stands between these elements, or after them, with its neighbour that holds one.
function obstacles(elements, scroller) {
  const holders = new Set(elements.flatMap(lineage))
  const {top} = span(elements)
  const inside = [...holders].filter((each) => lineage(parentOf(each)).includes(scroller))
  return inside.flatMap((holder) => {
    const isBeside = (other) => box(other).top < box(holder).bottom - 1 && box(other).bottom > box(holder).top + 1
    const others = [...holder.parentNode.children].filter((each) => !holders.has(each) && !isBeside(each))
    return others.filter((each) => box(each).top >= top && !each.matches(".pinned")).map((each) => [each, holder])
  })
}

// Obstacles move below. One cannot leave its container, so if that holds the first element, it may move above instead.
function gather(elements, scroller, room, restyle) {
  const fits = () => span(elements).height <= room + 2 * MARGIN_PX
  if (fits()) return
  for (const [obstacle] of obstacles(elements, scroller)) restyle(obstacle, {order: "1"})
  if (fits()) return
  const [first] = [...elements].sort((one, other) => box(one).top - box(other).top)
  for (const [obstacle, holder] of obstacles(elements, scroller)) {
    if (!lineage(first).includes(holder) || box(obstacle).bottom >= span(elements).bottom) continue
    if (parentOf(obstacle).matches(".form")) restyle(parentOf(obstacle), {display: "flex", flexDirection: "column"})
    restyle(obstacle, {order: "-1"})
  }
}

// Scrolls no further than it must, so that the sentence above a plot stays if there is room for it.
function bringIntoView(elements, scroller, covered, restyle) {
  const room = scroller.clientHeight - covered
  gather(elements, scroller, room, restyle)
  const {top, bottom} = span(elements)
  const start = box(scroller).top + covered - scroller.scrollTop
  scroller.scrollTop = Math.max(Math.min(bottom - start - room, top + MARGIN_PX - start), 0)
}

// Returns a function that undoes it all.
function follow({settings, results, marked}) {
  const listening = new AbortController()
  const undoings = []
  const undoMarks = []
  let isFollowing = true
  let wantsAllControls = false

  function restyle(element, style, undo = undoings) {
    const isNew = Object.keys(style).some((name) => !element.style[name])
    Object.assign(element.style, style)
    if (isNew) undo.push(() => Object.keys(style).forEach((name) => (element.style[name] = "")))
  }

  let lastMarked = []
  function mark(elements) {
    if (elements.length == lastMarked.length && elements.every((each) => lastMarked.includes(each))) return
    undoMarks.splice(0).forEach((undo) => undo())
    lastMarked = elements
    for (const element of elements) {
      element.classList.add("named")
      undoMarks.push(() => element.classList.remove("named"))
      if (element.matches(".bk-Figure")) restyle(element, PLOT_MARK, undoMarks)
    }
  }

  // On a phone the controls' panel is only as high as those of the step, which leaves the rest to the plot.
  function fitPanel(controls) {
    const style = document.documentElement.style
    if (!PHONE.matches || wantsAllControls) return style.removeProperty(CONTROLS_HEIGHT)
    style.setProperty(CONTROLS_HEIGHT, `${controls.length ? Math.ceil(span(controls).height) + MARGIN_PX : 0}px`)
  }

  function look() {
    const shown = shownIn(document)
    const card = shown.find((each) => each.matches(".pinned"))
    if (!card) return
    const controls = settings.flatMap((name) => control(name, shown))
    mark([...controls, ...marked.flatMap((name) => result(name, shown))])
    const aside = controls.filter((each) => lineage(each).some((holder) => holder.matches(".sidebar")))
    fitPanel(aside)
    if (!isFollowing) return
    if (aside.length) bringIntoView(aside, scrollerOf(aside[0]), 0, restyle)
    const inPage = controls.filter((each) => !aside.includes(each))
    inPage.push(...results.flatMap((name) => result(name, shown)))
    if (inPage.length) bringIntoView(inPage, scrollerOf(card), card.offsetHeight, restyle)
  }

  const passes = (event, selector) => event.composedPath().some((each) => each.matches?.(selector))
  const listen = (kind, hear) => addEventListener(kind, hear, {capture: true, signal: listening.signal})
  // Using the step's own controls brings its results back. Anything else leaves the page to the visitor.
  const useOrLeave = (event) => (isFollowing = passes(event, ".named:not(.bk-Figure), .pinned"))
  for (const kind of ["pointerdown", "keydown"]) listen(kind, useOrLeave)
  for (const kind of ["wheel", "pointercancel"]) listen(kind, () => (isFollowing = false))
  // The bar's button first gives the controls their usual room, and only then closes them.
  listen("click", (event) => {
    if (!PHONE.matches || wantsAllControls || !passes(event, ".header .MuiIconButton-edgeStart")) return
    wantsAllControls = true
    if (shownIn(document).some((each) => each.matches(".sidebar:not([style*=hidden])"))) event.stopPropagation()
  })

  const timer = setInterval(look, LOOK_EVERY_MS)
  return () => {
    clearInterval(timer)
    listening.abort()
    for (const undo of [...undoings, ...undoMarks]) undo()
  }
}

function render({model}) {
  let stop = null
  function turn() {
    stop?.()
    stop = model.named.turn ? follow(model.named) : null
    if (!stop) document.documentElement.style.removeProperty(CONTROLS_HEIGHT)
  }
  model.on("named", turn)
  turn()
}

export default {Sight: {render}}
