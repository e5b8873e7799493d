"""The errors that bad input raises."""


class InputError(ValueError):
    """Input that propest cannot use. The message names the cause.

    ``argument`` names the argument at fault, where there is one, so that a page can mark its control.
    """

    __module__ = "propest"  # So that pickles and tracebacks give the public name.

    def __init__(self, message: str, argument: str | None = None) -> None:
        super().__init__(message)
        self.argument = argument
