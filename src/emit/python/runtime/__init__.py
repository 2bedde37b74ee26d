"""What built Python modules are made with. Each module gets a copy of only the definitions that it needs.

The function `name` of the library file `File.mort` is `_file_name` here, unless body/idioms.ts has Python's own words
for it. It may rely on its `requires`, never changes or returns a collection that it is given unless it mutates it,
and takes the descriptors of its type arguments last if it needs them. A callback is called from a plain loop or
comprehension, because from Python 3.12 on, calls that pass through C can't nest deeply.

../runtime.ts relies on this layout: each import on one line, and no unindented line inside a definition.
"""
# For generated code alone.
from typing import Final
