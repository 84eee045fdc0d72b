"""Plans the workflow's jobs, starts them, and watches over a run."""
