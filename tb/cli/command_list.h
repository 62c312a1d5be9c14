/* A COMMAND(name) line for each command, in the order of --help. The includer defines COMMAND. */
COMMAND(run)
COMMAND(check)
COMMAND(host)
COMMAND(margins)
COMMAND(gen)
COMMAND(wave)
COMMAND(build)
COMMAND(spec)
