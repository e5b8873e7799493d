"""The server, and how work and messages travel through it."""

# While this environment variable is set, no browser keeps a visitor's data.
SHARED_COMPUTERS = "PROPEST_SHARED_COMPUTERS"
