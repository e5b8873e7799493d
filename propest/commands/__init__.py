"""One module for each subcommand of ``propest``, with its `add_arguments` and its `run`."""
