"""From a code to its words.

Most codes have a phrase in `templates/phrases/`. A phrase holds no program, so a code whose words
depend on its facts has one of these instead:

- a choice among phrases, in `choices`;
- a function that puts phrases together, in `composed`;
- a template of several lines, in `templates/layouts/`.

`book` gathers them all, and lays an organizer's own phrases on top.
"""
