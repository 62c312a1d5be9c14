/* A COMMAND(name) line for each command, in the order of --help. The includer defines COMMAND. */
COMMAND(build)
COMMAND(gen)
COMMAND(wave)
