"""The largest inputs that are accepted. Past one of them, the refusal is immediate."""

FILE_BYTES = 200_000_000
UNPACKED_WORKBOOK_BYTES = 200_000_000
WORKBOOK_CELLS = 10_000_000
COLUMNS = 2_000
BINS = 10_000
TRIALS = 10**12
WINDOW = 500
CYCLES = 10
POSITION_EXPONENT = 10.0
RUNS = 10**8
PRIOR_TRIALS = 100_000
PRIOR_CURVE_POINTS = 10_000
# On the dashboard only, in estimated seconds of one core.
PAGE_UPDATE_SECONDS = 10
PAGE_STUDY_SECONDS = 1500
# A study is stopped once it has really taken this many times its limit, which leaves room for a slow machine.
PAGE_OVERRUN = 2
# What one process keeps of the pictures that views open on. All the usual ones together are far below both.
SHARED_OPENINGS = 128
SHARED_OPENING_BYTES = 100_000_000
# In a picture of groups: one curve for each colour, and as many bands as do not hide each other.
MOST_CURVES, MOST_BANDS = 9, 4
