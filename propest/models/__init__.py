"""The state behind each page: settings in, results out, no browser needed."""
