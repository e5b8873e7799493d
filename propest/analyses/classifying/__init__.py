"""Analyses of labelled cases: learning a classifier, testing it, and labelling new cases."""
