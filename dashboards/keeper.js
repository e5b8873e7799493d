// Keeps what a visitor has brought in their own browser, for keeper.py.
// Local storage lists the entries, IndexedDB holds their contents, and session storage says which are this tab's.

const NAME = "propest-kept"
const VERSION = 1
const MOST_ENTRIES = 6
const DAY_MS = 86_400_000

function read(storage, otherwise) {
  const saved = JSON.parse(storage.getItem(NAME))
  return saved?.version === VERSION ? saved.value : otherwise
}

const save = (storage, value) => storage.setItem(NAME, JSON.stringify({version: VERSION, value}))
const entries = () => read(localStorage, [])
const ownKeys = () => read(sessionStorage, {})
const isOwn = (entry) => ownKeys()[entry.setting] === entry.key

function inDatabase(mode, act) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open(NAME, VERSION)
    opening.onupgradeneeded = () => opening.result.createObjectStore("contents")
    opening.onerror = reject
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("contents", mode)
      const request = act(transaction.objectStore("contents"))
      transaction.oncomplete = () => resolve(request?.result)
      transaction.onabort = reject
      opening.result.close()
    }
  })
}

async function drop(isUnwanted) {
  const unwanted = entries().filter(isUnwanted)
  if (unwanted.length == 0) return
  save(localStorage, entries().filter((entry) => !unwanted.some(({key}) => key === entry.key)))
  await inDatabase("readwrite", (store) => unwanted.forEach(({key}) => store.delete(key)))
}

// Each entry gets a new key, so that a duplicated tab can never swap the file of its twin.
async function keep({setting, name, content}) {
  await drop((entry) => entry.setting === setting && isOwn(entry))
  if (content.size == 0) return
  const entry = {key: `${Date.now()}-${Math.random()}`, setting, name, time: Date.now(), link: ""}
  await inDatabase("readwrite", (store) => store.put(content, entry.key))
  save(localStorage, [entry, ...entries()])
  adopt(entry)
  await drop((_, place) => place >= MOST_ENTRIES)
}

const adopt = ({setting, key}) => save(sessionStorage, {...ownKeys(), [setting]: key})

function noteLink({setting, link}) {
  const noted = (entry) => (entry.setting === setting && isOwn(entry) ? {...entry, link, time: Date.now()} : entry)
  if (entries().length) save(localStorage, entries().map(noted))
}

async function forget() {
  localStorage.removeItem(NAME)
  sessionStorage.removeItem(NAME)
  await inDatabase("readwrite", (store) => store.clear())
}

// Somebody else's link, opened in the same tab, must not be filled with these data unasked.
function disownUnlessReloaded() {
  const isAnotherPage = performance.getEntriesByType("navigation")[0]?.type === "navigate"
  function query(link) {
    const settings = new URLSearchParams(link)
    settings.delete("theme")
    return `${settings}`
  }
  const isSameLink = entries().some((entry) => isOwn(entry) && query(entry.link) === query(location.search))
  if (isAnotherPage && !isSameLink) sessionStorage.removeItem(NAME)
}

function render({model}) {
  function report() {
    model.send_msg({entries: entries().map((entry) => ({...entry, is_own: isOwn(entry)}))})
  }

  async function restore(key) {
    const entry = entries().find((each) => each.key === key)
    const content = await inDatabase("readonly", (store) => store.get(key))
    const {setting, name} = entry
    adopt(entry)
    report()
    model.send_msg({setting, name, size: content.size})
    for (let start = 0; start < content.size; start += model.chunk) {
      model.send_msg({setting, chunk: await content.slice(start, start + model.chunk).arrayBuffer()})
    }
  }

  async function begin() {
    await drop(({time}) => Date.now() - time >= model.days * DAY_MS)
    disownUnlessReloaded()
    if (entries().length) report()
  }

  // One job at a time. A browser may refuse storage, as in a private window or on a full disk.
  let queue = begin().catch(() => {})
  const enqueue = (job) => (queue = queue.then(job).catch(() => model.send_msg({failed: true})))
  if (model.days > 0) addEventListener("propest-brought", ({detail}) => enqueue(() => keep(detail).then(report)))
  model.on("msg:custom", (order) => {
    if (order.restore) enqueue(() => restore(order.restore))
    if (order.link) enqueue(() => noteLink(order))
    if (order.forget) enqueue(() => forget().then(report))
  })
}

export default {Keeper: {render}}
