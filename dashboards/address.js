// Writes the browser's address and history for address.py, and shows the link to copy.

function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties)
  element.append(...children)
  return element
}

// The clipboard's own call needs HTTPS, which a classroom's server seldom has.
async function copy(box) {
  box.select()
  try {
    await navigator.clipboard.writeText(box.value)
    return true
  } catch {
    return document.execCommand("copy")
  }
}

function sharingCard() {
  const box = make("input", {type: "text", readOnly: true, ariaLabel: "The link", onfocus: () => box.select()})
  const words = make("p", {role: "status"})
  const code = make("img", {alt: "The link as a QR code"})
  const card = make("div", {popover: "auto", role: "group", ariaLabel: "The link to this picture"}, words, box, code)
  async function show({link, qr, advice}) {
    box.value = link
    code.hidden = !qr
    if (qr) code.src = qr
    card.showPopover()
    const isCopied = await copy(box)
    words.textContent = `${isCopied ? "The link is copied." : "Copy the link below."} ${advice}`
  }
  return [card, show]
}

function render({model, el}) {
  const [card, showLink] = sharingCard()
  const onclick = () => model.send_msg({share: location.origin + location.pathname})
  const label = [make("span", {className: "long"}, "Copy link"), make("span", {className: "short"}, "Link")]
  el.append(make("button", {type: "button", ariaLabel: "Copy link", onclick}, ...label), card)

  // An address that the server wrote before it heard of the latest Back or Forward must not undo that.
  let jumps = 0
  addEventListener("popstate", () => model.send_msg({search: location.search, jumps: ++jumps}))
  model.on("msg:custom", (message) => {
    if (message.link) return showLink(message)
    if (message.jumps < jumps) return
    if (message.is_new_entry) history.pushState(null, "", message.search)
    else history.replaceState(null, "", message.search)
  })
}

export default {Address: {render}}
