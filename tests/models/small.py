# Settings that make any view quick.
SMALL = {"runs": "20", "most_trials": "12", "zone_trials": "4", "trials": "12", "points": "40", "folds": "2"}
