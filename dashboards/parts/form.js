// Draws a Form (form.py) with the browser's own controls.
// Each kind of field has a maker, which returns an element and a function that shows a fresh description in it.
// Text only ever enters as text nodes, so nothing that a visitor wrote can become markup.

// A drag sends about as often as a plot can follow.
const DRAG_PAUSE_MS = 30
const TYPING_PAUSE_MS = 300
// Counts that still make no sense after this long are taken to be meant.
const FINISHED_PAUSE_MS = 2500
// A page that is being built cannot take the focus at once.
const FOCUS_PATIENCE_MS = 3000
const HINT_PAUSE_MS = 600
const HINT_GAP_PX = 8
const NEVER_COVERED = "input, select, textarea, button, summary, label, .caption, .error"
const LOG_STEP = 0.01
const THUMB_PX = 16
// A range of a single value still shows beside the thumb.
const SHADE_PX = 3
const SYMBOLS = /(?<!\w)(L_min|L_max|W_T|N_eq|P_o|P_crit)(?!\w)/
// In a formula, which holds no visitor's words, any underscore starts a subscript.
const ANY_SYMBOL = /(\S_[\p{L}\d]+)/u

function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties)
  element.append(...children)
  return element
}

function withSubscripts(text, symbols = SYMBOLS) {
  return text.split(symbols).flatMap((part, place) => {
    const isSymbol = place % 2 == 1
    const [base, below] = part.split("_")
    return isSymbol ? [base, make("sub", {}, below)] : [part]
  })
}

function write(element, text, symbols) {
  if (element.written !== text) element.replaceChildren(...withSubscripts(text, symbols))
  element.written = text
}

// Only the last of several quick calls is made; the first is made at once if `leading`.
function paced(action, milliseconds, leading) {
  let timer = null
  let isDue = false
  function end() {
    timer = null
    if (isDue) (leading ? call : action)()
    isDue = false
  }
  function call() {
    if (leading && timer != null) return void (isDue = true)
    if (leading) action()
    isDue = !leading
    clearTimeout(timer)
    timer = setTimeout(end, milliseconds)
  }
  call.isPending = () => isDue
  return call
}

function placesOf(selector, root = document) {
  return [...root.querySelectorAll("*")].flatMap((each) => {
    if (each.shadowRoot) return placesOf(selector, each.shadowRoot)
    return each.matches(selector) ? [each.getBoundingClientRect()] : []
  })
}

// The nearest place beside, above or below the element that covers no field, if the window has one.
function freePlace(element, {width, height}) {
  const [owner, form] = [element, element.getRootNode().host ?? element].map((each) => each.getBoundingClientRect())
  const taken = placesOf(NEVER_COVERED)
  const lefts = [Math.min(owner.left, innerWidth - width), owner.right + HINT_GAP_PX, form.right + HINT_GAP_PX]
  const covers = (x, y, box) => x < box.right && x + width > box.left && y < box.bottom && y + height > box.top
  const isInWindow = (x, y) => x + width <= innerWidth && y >= 0 && y + height <= innerHeight
  for (let away = 0; away < innerHeight; away += HINT_GAP_PX) {
    const places = lefts.flatMap((x) => [[x, owner.bottom - height + away], [x, owner.bottom - height - away]])
    const free = places.find(([x, y]) => isInWindow(x, y) && ![owner, ...taken].some((box) => covers(x, y, box)))
    if (free) return free
  }
}

// There is one hint at a time, and it goes as soon as the visitor does anything.
const hint = make("span", {className: "hint", popover: "manual", ariaHidden: "true"})
function dropHint() {
  clearTimeout(hint.timer)
  hint.remove()
}
for (const event of ["keydown", "input", "pointerdown", "wheel"]) addEventListener(event, dropHint, {capture: true})

// Help on hover and with the keyboard's focus. The browser's own tooltip would fall on the next field.
function explain(element, words) {
  function show() {
    if (!words() || !element.offsetWidth) return
    write(hint, words())
    element.getRootNode().append(hint)
    hint.style.translate = ""
    hint.showPopover()
    const place = freePlace(element, hint.getBoundingClientRect())
    if (place) hint.style.translate = `${place[0]}px ${place[1]}px`
    else dropHint()
  }
  function showSoon() {
    dropHint()
    hint.timer = setTimeout(show, HINT_PAUSE_MS)
  }
  element.addEventListener("pointerenter", (event) => event.pointerType == "mouse" && !event.buttons && showSoon())
  element.addEventListener("focusin", (event) => event.target.matches(":focus-visible") && showSoon())
  for (const event of ["pointerleave", "focusout"]) element.addEventListener(event, dropHint)
  return element
}

function explainedButton(field, onclick, ...children) {
  const element = make("button", {type: "button", ariaDescription: field.hint || null, onclick}, ...children)
  return explain(element, () => field.hint)
}

// A label and a line of help, to which the input may add a `remark`.
function labelled(field, input, ...others) {
  input.id = field.id
  const label = make("label", {htmlFor: field.id}, ...withSubscripts(field.label))
  const element = make("div", {}, label, input, ...others)
  explain(element, () => [field.hint, input.dataset.remark].filter(Boolean).join(" "))
  if (field.hint) {
    input.setAttribute("aria-describedby", `${field.id}-hint`)
    element.append(make("span", {id: `${field.id}-hint`, hidden: true}, field.hint))
  }
  return element
}

// What is half typed is not overwritten.
function textBox(tag, properties) {
  const box = make(tag, {spellcheck: false, autocomplete: "off", ...properties})
  box.addEventListener("input", () => (box.isHalfTyped = true))
  for (const event of ["change", "blur"]) box.addEventListener(event, () => (box.isHalfTyped = false))
  box.show = (value) => box.isHalfTyped || box.value === value || (box.value = value)
  return box
}

function listOptions(select, options) {
  const listed = JSON.stringify(options)
  if (select.listed !== listed) select.replaceChildren(...options.map(([value, label]) => new Option(label, value)))
  select.listed = listed
}

function text(field) {
  const element = make(field.style == "code" ? "pre" : field.style == "heading" ? "h2" : "p")
  if (field.style == "error") element.role = "alert"
  if (/caption|lesson/.test(field.style)) element.ariaLive = "polite"
  if (field.style == "code") return [element, (now) => (element.textContent = now.text)]
  return [element, (now) => write(element, now.text, field.style == "formula" ? ANY_SYMBOL : SYMBOLS)]
}

function button(field, link) {
  const element = explainedButton(field, () => link.send(""))
  link.listen(download)
  function show(now) {
    write(element, now.label)
    element.ariaExpanded = now.expanded ?? null
  }
  return [element, show]
}

function select(field, link) {
  const input = make("select", {onchange: () => link.send(input.value)})
  function show(now, isCurrent) {
    const before = input.value
    listOptions(input, now.options)
    input.value = isCurrent ? now.value : before
    if (now.value == null && isCurrent) input.selectedIndex = -1
  }
  return [labelled(field, input), show]
}

function chips(field, link) {
  let [options, chosen] = [[], []]
  const list = make("div", {className: "chosen"})
  const adder = make("select", {onchange: () => choose([...chosen, adder.value])})
  function choose(values) {
    link.send(values)
    show({options, value: values}, true)
    adder.focus()
  }
  function chip([value, label]) {
    const onclick = () => choose(chosen.filter((each) => each !== value))
    return make("button", {type: "button", className: "chip", ariaLabel: `Remove ${label}`, onclick}, label)
  }
  function show(now, isCurrent) {
    options = now.options
    if (isCurrent) chosen = now.value
    const shown = chosen.flatMap((value) => options.filter((option) => option[0] === value))
    if (list.listed !== JSON.stringify(shown)) list.replaceChildren(...shown.map(chip))
    list.listed = JSON.stringify(shown)
    listOptions(adder, [["", "Add…"], ...options.filter(([value]) => !chosen.includes(value))])
    adder.options[0].disabled = true
    adder.selectedIndex = 0
  }
  const element = labelled(field, adder)
  adder.before(list)
  return [element, show]
}

function toggle(field, link) {
  const input = make("input", {type: "checkbox", role: "switch", onchange: () => link.send(`${input.checked}`)})
  return [labelled(field, input), (now, isCurrent) => isCurrent && (input.checked = now.value == "true")]
}

function line(field, link) {
  const box = textBox("input", {type: "text", onchange: () => link.send(box.value)})
  return [labelled(field, box), (now, isCurrent) => isCurrent && box.show(now.value)]
}

// A box that was hidden is built anew, and must not take the focus a second time.
const timesFocused = new Map()

function focusSoon(box, until = performance.now() + FOCUS_PATIENCE_MS) {
  box.focus()
  if (box.getRootNode().activeElement === box) box.select()
  else if (performance.now() < until) requestAnimationFrame(() => focusSoon(box, until))
}

// The server hears of every key, but waits for the word of the row, `counts`.
function count(field, link) {
  const box = textBox("input", {type: "text", inputMode: "numeric", oninput: () => link.send(box.value)})
  // A finger has no Tab key to select the old count with.
  box.onfocus = () => box.select()
  function show(now, isCurrent) {
    if (isCurrent) box.show(now.value)
    if (now.focused !== timesFocused.get(field.id)) focusSoon(box)
    timesFocused.set(field.id, now.focused)
  }
  return [labelled(field, box), show]
}

// Tells count_row.py when the typing pauses, and whether it is finished.
function counts(field, link) {
  const [element, show] = group(field, link)
  let timers = []
  function finish() {
    if (timers.length) link.send(true)
    timers.splice(0).forEach(clearTimeout)
  }
  element.addEventListener("input", ({target}) => {
    timers.forEach(clearTimeout)
    timers = [setTimeout(() => link.send(false), TYPING_PAUSE_MS)]
    const isLast = target === [...element.querySelectorAll("input")].at(-1)
    if (isLast && target.value) timers.push(setTimeout(finish, FINISHED_PAUSE_MS))
  })
  element.addEventListener("keydown", ({key}) => key == "Enter" && finish())
  element.addEventListener("focusout", ({relatedTarget}) => element.contains(relatedTarget) || finish())
  return [element, show]
}

// Sends a file or a paste as transfer.py expects it. A later one takes the place of one that is under way.
function uploader(field, link) {
  let latest = null
  return async (name, content) => {
    latest = content
    const {size} = content
    // The server answers the announcement of too large a file with its refusal.
    link.send({name, size})
    if (size > field.largest) return
    try {
      for (let start = 0; start < size; start += field.chunk) {
        const chunk = await content.slice(start, start + field.chunk).arrayBuffer()
        if (latest !== content) return
        link.send({chunk})
      }
    } catch {
      return link.send({unreadable: name})
    }
    // For keeper.js, if the page has a keeper.
    if (field.setting) dispatchEvent(new CustomEvent("propest-brought", {detail: {setting: field.setting, name, content}}))
  }
}

function lines(field, link) {
  const box = textBox("textarea", {rows: 4})
  const upload = uploader(field, link)
  box.addEventListener("input", paced(() => upload("", new Blob([box.value])), TYPING_PAUSE_MS, false))
  link.listen((pasted) => (box.value = pasted))
  // The text may be long, so it is fetched only if it came from elsewhere, or this box was hidden meanwhile.
  let revision = null
  function show(now) {
    const isNewAndEmpty = revision == null && now.is_empty
    if (now.revision !== revision && !isNewAndEmpty) link.send({wanted: true})
    revision = now.revision
  }
  return [labelled(field, box), show]
}

// Drag it, or type a value, which may lie beyond its ends.
function slider(field, link) {
  const place = field.log ? (value) => Math.log10(Math.max(value, 1)) : Number
  const valueAt = field.log ? (exponent) => Math.round((10 ** exponent).toPrecision(3)) : Number
  const step = field.log ? LOG_STEP : field.step
  const end = field.log ? Math.ceil(place(field.end) / step) * step : field.end
  const thumb = make("input", {type: "range", min: place(field.start), max: end, step})
  const box = textBox("input", {type: "text", inputMode: "decimal", ariaLabel: `${field.label}, typed`})
  const dragged = () => `${Math.min(valueAt(thumb.value), field.end)}`
  const sendDragged = paced(() => link.send(dragged()), DRAG_PAUSE_MS, true)
  function showValue(value) {
    box.show(value)
    thumb.ariaValueText = value
    thumb.style.setProperty("--filled", `${(100 * (thumb.value - thumb.min)) / (thumb.max - thumb.min)}%`)
  }
  thumb.oninput = () => {
    showValue(dragged())
    sendDragged()
  }
  box.onchange = () => link.send(box.value)
  // A thumb's centre stays half its width from the track's ends, and the shade reaches that far around its values.
  function shade(good) {
    const share = (value) => Math.min(Math.max((place(value) - thumb.min) / (thumb.max - thumb.min), 0), 1)
    const along = (value, beyond) => `calc(${share(value)} * (100% - ${THUMB_PX}px) + ${beyond}px)`
    thumb.style.setProperty("--good-from", good ? along(good[0], -SHADE_PX) : "0px")
    thumb.style.setProperty("--good-to", good ? along(good[1], THUMB_PX + SHADE_PX) : "0px")
    thumb.dataset.remark = good ? `Good from ${good[0]} to ${good[1]}.` : ""
  }
  function show(now, isCurrent) {
    if (`${now.good}` !== thumb.shaded) shade(now.good)
    thumb.shaded = `${now.good}`
    if (!isCurrent || sendDragged.isPending()) return
    // Several places round to one small N, and the thumb must not be pulled back from under a drag.
    if (Number.isFinite(+now.value) && +now.value !== +dragged()) thumb.value = place(+now.value)
    showValue(now.value)
  }
  return [labelled(field, thumb, box), show]
}

function segments(field, link) {
  const element = make("div", {role: "group", ariaLabel: field.label})
  const press = (value) => [...element.children].forEach((each) => (each.ariaPressed = each.value === value))
  function option([value, label]) {
    const onclick = () => (press(value), link.send(value))
    return make("button", {type: "button", value, onclick}, ...withSubscripts(label))
  }
  function show(now, isCurrent) {
    if (element.listed !== JSON.stringify(now.options)) element.replaceChildren(...now.options.map(option))
    element.listed = JSON.stringify(now.options)
    if (isCurrent) press(now.value)
  }
  return [element, show]
}

function menu(field, link) {
  const list = make("div", {popover: "auto", role: "group", ariaLabel: field.label})
  const opener = make("button", {type: "button", popoverTargetElement: list}, field.label)
  function option([value, label], place) {
    const onclick = () => (list.hidePopover(), link.send(value))
    return make("button", {type: "button", autofocus: place == 0, onclick}, ...withSubscripts(label))
  }
  list.append(...field.options.map(option))
  return [make("div", {}, opener, list), () => {}]
}

function file(field, link) {
  const input = make("input", {type: "file", tabIndex: -1, hidden: true, onchange: () => choose(input.files[0])})
  const opener = explainedButton(field, () => input.click(), field.label)
  const element = make("div", {}, opener, input)
  const upload = uploader(field, link)
  function choose(chosen) {
    input.value = ""
    if (chosen != null) upload(chosen.name, chosen)
  }
  element.ondragover = (event) => (event.preventDefault(), element.classList.add("over"))
  element.ondragleave = () => element.classList.remove("over")
  element.ondrop = (event) => (event.preventDefault(), element.ondragleave(), choose(event.dataTransfer.files[0]))
  return [element, (now) => write(opener, now.doing || now.label)]
}

function progress() {
  const element = make("progress", {ariaLabel: "Progress"})
  return [element, (now) => (now.done ? (element.value = now.done) : element.removeAttribute("value"))]
}

// Tells the server that a browser has drawn this form.
function sighting(field, link) {
  setTimeout(() => link.send(""))
  return [make("span", {hidden: true}), () => {}]
}

function group(field, link) {
  const element = make("div", field.label ? {role: "group", ariaLabel: field.label} : {})
  const arrange = arranger(element, link.form)
  return [element, (now) => arrange(now.fields)]
}

// What is folded away is built when it is first shown.
function fold(field, link) {
  const inside = make("div")
  const element = make("details", {}, make("summary", {}, field.label), inside)
  const arrange = arranger(inside, link.form)
  let latest = {unfolded: 0}
  element.ontoggle = () => element.open && arrange(latest.fields)
  function show(now) {
    if (now.unfolded > latest.unfolded) element.open = true
    latest = now
    element.ontoggle()
  }
  return [element, show]
}

const MAKERS = {
  text, button, select, chips, toggle, line, lines, slider, segments, menu, file, progress, sighting, group, fold,
  count, counts,
}

// Edits are numbered. A description that the server wrote before it had the latest one must not undo that edit.
function build(field, form) {
  let edit = field.edit
  const send = (value) => form.model.send_msg({id: field.id, edit: ++edit, value})
  const listen = (hear) => form.listeners.set(field.id, hear)
  const [element, showInElement] = MAKERS[field.kind](field, {form, send, listen})
  element.className = `${field.kind} ${field.style ?? ""}`
  function show(now) {
    showInElement(now, now.edit >= edit)
    edit = Math.max(edit, now.edit)
  }
  return {element, show}
}

// An element that stays is never moved, which would cost it the focus or a drag.
function arranger(parent, form) {
  let built = new Map()
  return (fields) => {
    const kept = new Map(fields.map((field) => [field.id, built.get(field.id) ?? build(field, form)]))
    for (const [id, {element}] of built) kept.has(id) || element.remove()
    built = kept
    fields.forEach((field, place) => {
      const {element, show} = built.get(field.id)
      show(field)
      if (parent.children[place] !== element) parent.insertBefore(element, parent.children[place] ?? null)
    })
  }
}

function download({name, content}) {
  const href = URL.createObjectURL(new Blob([content]))
  make("a", {href, download: name}).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

function render({model, el}) {
  const listeners = new Map()
  const arrange = arranger(el, {model, listeners})
  const show = () => arrange(JSON.parse(model.described))
  model.on("described", show)
  model.on("msg:custom", ({id, value}) => listeners.get(id)?.(value))
  show()
}

export default {Form: {render}}
