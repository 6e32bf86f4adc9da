"""A contest's whole regulation as a form, and what was typed in it as a rule file's table.

`sections/` says what is asked, in the order of a regulation. It is made of `fields`, which show and
read one setting each, and of the `layout` that groups them. `draft.filled` walks it once for each
request. The words are the `form-…` phrases of `phrases-form.toml`.

A field writes only if it was changed, and a key that no field shows is kept. So a contest that is
opened and saved stays exactly as it was.
"""
