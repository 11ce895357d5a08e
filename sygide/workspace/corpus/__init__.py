"""Running a pipeline over many inputs: in sequence, in local processes, or on a cluster."""
