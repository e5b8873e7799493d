"""The browser dashboard: views over the models in `propest.models`."""
