"""Rule files to checked contests. `docs/rules.md` is the reference."""
