"""What a person sees of a workflow run: its progress, its failures and what it found."""
