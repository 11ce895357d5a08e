"""Lists that tell about the build and the run."""
