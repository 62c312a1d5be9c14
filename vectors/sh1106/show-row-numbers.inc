reset
include row-numbers.inc
cmd AF
wait ready
