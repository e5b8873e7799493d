"""Cases that are weighted, clustered or stratified, several groups, and diagnostic tests."""
