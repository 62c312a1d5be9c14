/* A text file of the source tree as a string. Name the file as an implicit input in the .ninja file too. */
#ifndef OLEDCHECK_BASE_EMBED_H
#define OLEDCHECK_BASE_EMBED_H

#define EMBED(name, path)                                                                                    \
    __asm__(".pushsection .rodata\n" #name ": .incbin \"" path "\"\n.byte 0\n.popsection");                  \
    extern const char(name)[] __attribute__((visibility("hidden")))

#endif
