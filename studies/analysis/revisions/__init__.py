"""What changed between two revisions of a study, and what each change did to pf."""
