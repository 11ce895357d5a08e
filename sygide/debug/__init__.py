"""Recording a run and moving through it, with no screen."""
