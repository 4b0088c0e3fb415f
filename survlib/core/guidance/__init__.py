"""When a call fails or a name does not exist, say in Portuguese what was meant.

`attach.py` hooks the public names. The rules load only once something has gone wrong.
"""
