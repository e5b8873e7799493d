"""Says that the server is gone, since the controls would otherwise go on moving with no effect."""

from bokeh.document import Document
from bokeh.models import CustomJS

# The address holds the settings, so loading it again brings them back. An error page would lose the button.
_NOTICE = """
if (document.getElementById("lost")) return
const words = document.createElement("span")
words.textContent = "The connection to the server is lost. Reconnecting brings back your settings. "
const button = document.createElement("button")
button.textContent = "Reconnect"
button.style.cssText = "font: inherit; padding: 4px 14px; cursor: pointer"
button.onclick = () => fetch(location.href, {method: "HEAD", cache: "no-store"}).then(
    (reply) => reply.status >= 502 ? Promise.reject() : location.reload()
).catch(() => words.textContent = "The server does not answer yet. Try again in a moment. ")
const notice = document.createElement("div")
notice.id = "lost"
notice.role = "alert"
notice.style.cssText = `position: fixed; inset: 0 0 auto; z-index: 2000; padding: 17px; text-align: center;
    background: #a33c00; color: #fff; font: 16px Roboto, sans-serif`
notice.append(words, button)
document.body.append(notice)
button.focus()
"""


def announce_a_lost_connection(document: Document) -> None:
    document.js_on_event("connection_lost", CustomJS(code=_NOTICE))
