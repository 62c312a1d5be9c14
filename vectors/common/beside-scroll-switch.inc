# The commands whose opcodes are a bit away from 2Eh and 2Fh, and then those that undo them.
cmd 0E 0F 00 6E 6F 40 AF
