// Draws a Form (form.py) with the browser's own controls.
// Each kind of field has a maker, which returns an element and a function that shows a fresh description in it.
// Text only ever enters as text nodes, so nothing that a visitor wrote can become markup.

// A drag sends about as often as a plot can follow.
const DRAG_PAUSE_MS = 30
const TYPING_PAUSE_MS = 300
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

// A label and a line of help, which shows on hover and with the keyboard's focus.
function labelled(field, input, ...others) {
  input.id = field.id
  const label = make("label", {htmlFor: field.id}, ...withSubscripts(field.label))
  const element = make("div", {title: field.hint ?? ""}, label, input, ...others)
  if (field.hint) {
    input.setAttribute("aria-describedby", `${field.id}-hint`)
    element.append(make("span", {id: `${field.id}-hint`, className: "hint"}, ...withSubscripts(field.hint)))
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
  const element = make("button", {type: "button", title: field.hint ?? "", onclick: () => link.send("")})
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
    thumb.title = good ? `Good from ${good[0]} to ${good[1]}` : field.hint ?? ""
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
  const opener = make("button", {type: "button", title: field.hint, onclick: () => input.click()}, field.label)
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
