"""Arguments, limits, progress, executors, files and tables, which every layer shares."""
