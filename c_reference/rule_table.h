/* clang-format off */
/* Every rule, once. The library, `oledcheck explain` and docs/reference/rules.md all read this table. The includer
 * defines the three macros:
 *
 *     TIMING_RULE(cause, fix, parameters...)        rows of the AC tables, named after their parameters
 *     MODEL_RULE(ID, name, severity, cause, fix)    judged by the model, as SSD13XX_RULE_ID
 *     JOB_RULE(ID, name, severity at worst, group, cause, .fix = ..., other members of rule_entry...)
 *                                                   judged by the program, as RULE_ID
 *
 * A cause is one or more whole sentences. A fix is the last line of a finding. */

/* ---- The AC tables ---- */

TIMING_RULE("The bus clock is too fast.",
    "lower the bus clock",
    SSD13XX_TCYCLE, SSD13XX_TCYCLE_READ)
TIMING_RULE("The clock is low or high too briefly.",
    "lower the bus clock, or even out its duty cycle",
    SSD13XX_TCLKL, SSD13XX_TCLKH, SSD13XX_TLOW, SSD13XX_THIGH)
TIMING_RULE("A strobe, or the gap after it, is too short.",
    "add wait states, or slow the bus",
    SSD13XX_TPWLW, SSD13XX_TPWLR, SSD13XX_TPWHW, SSD13XX_TPWHR, SSD13XX_PWCSL, SSD13XX_PWCSL_READ,
    SSD13XX_PWCSH, SSD13XX_PWCSH_READ)
TIMING_RULE("D/C# or R/W# moves too near the edge that samples it.",
    "move these two edges further apart, or slow the bus",
    SSD13XX_TAS, SSD13XX_TAH)
TIMING_RULE("CS# moves too near a clock or strobe edge.",
    "move these two edges further apart, or slow the bus",
    SSD13XX_TCSS, SSD13XX_TCS, SSD13XX_TCSH, SSD13XX_TCSF)
TIMING_RULE("Data moves too near the clock or strobe edge.",
    "move these two edges further apart, or slow the bus",
    SSD13XX_TDSW, SSD13XX_TDHW, SSD13XX_TDW, SSD13XX_TSD, SSD13XX_THD)
TIMING_RULE("An I2C START, STOP or pause is too short.",
    "move these two edges further apart, or slow the bus",
    SSD13XX_THSTART, SSD13XX_TSSTART, SSD13XX_TSSTOP, SSD13XX_TIDLE)
TIMING_RULE("An edge of an analogue trace is too slow.",
    "use stronger pull-ups or drivers, or shorter wires",
    SSD13XX_TR, SSD13XX_TF)
TIMING_RULE("The reset pulse is too short.",
    "hold RES# low for longer",
    SSD13XX_TRES)
TIMING_RULE("The first transfer comes too soon after the reset.",
    "wait longer after RES# rises",
    SSD13XX_TREC)
TIMING_RULE("The display drives the bus, or lets go of it, at the wrong time.",
    "this is the display's side of the bus: change when it drives",
    SSD13XX_TACC, SSD13XX_TDHR, SSD13XX_TOH, SSD13XX_THD_OUT)

/* ---- The datasheet. What working drivers are known to do is never an error ---- */

MODEL_RULE(SHORT_BYTE, "short-byte", ERROR,
    "CS# rises, or an I2C STOP comes, inside a byte, so the bits sent so far are lost.",
    "send whole bytes: check the word length, and end the transfer only after its last clock")
MODEL_RULE(BOTH_STROBES, "both-strobes", ERROR,
    "RD# and WR# are low together.",
    "keep RD# high while writing; tie it high if it is unused")
MODEL_RULE(STROBE_ORDER, "strobe-order", WARNING,
    "CS# rises before WR# in a write.",
    "keep CS# low until WR# has risen")
MODEL_RULE(CONTROL_BYTE, "control-byte", WARNING,
    "An I2C control byte has one of its six low bits set.",
    "begin every I2C transfer with 00h (commands) or 40h (data)")
MODEL_RULE(NO_ACK, "no-ack", WARNING,
    "A byte for the chip is not acknowledged.",
    "check the address (3Ch or 3Dh), power and RES#; a module whose SDA output is not wired works without "
    "acknowledging")
MODEL_RULE(SERIAL_READ, "serial-read", NOTE,
    "The host reads over a serial bus, where this chip offers no read of RAM.",
    "use a parallel bus to read; RAM cannot be read over a serial one")
MODEL_RULE(ACCESS_IN_RESET, "access-in-reset", WARNING,
    "A transfer comes while RES# is low, and is lost. It is an error if that is so of every transfer.",
    "raise RES# before the first transfer")
MODEL_RULE(UNKNOWN_COMMAND, "unknown-command", WARNING,
    "An opcode is not in the chip's command table.",
    "remove it: its arguments run as commands. Is the driver meant for another chip?")
MODEL_RULE(LATER_SILICON, "later-silicon", NOTE,
    "A command or argument is one that only the SSD1306B takes.",
    "do not depend on it if early parts must work")
MODEL_RULE(INVALID_ARGUMENT, "invalid-argument", WARNING,
    "An argument is outside the range that the command table gives.",
    "send a value from the command table")
MODEL_RULE(FIXED_BITS, "fixed-bits", NOTE,
    "Bits of an argument differ from those that the command table fixes.",
    "send the fixed bits as the command table gives them")
MODEL_RULE(SPLIT_COMMAND, "split-command", NOTE,
    "A command and its arguments are spread over several transfers.",
    "real chips carry on with the command; the datasheet does not promise it")
MODEL_RULE(DATA_IN_COMMAND, "data-in-command", WARNING,
    "Data comes while a command still lacks arguments.",
    "send a command's arguments as commands too (D/C# low)")
MODEL_RULE(WRONG_MODE, "wrong-mode", NOTE,
    "An addressing command belongs to another addressing mode than the one in force, or the SH1106's E0h and EEh do not come in pairs.",
    "use B0h-B7h and 00h-1Fh in page mode, and 21h and 22h in the other modes; follow each E0h with one EEh")
MODEL_RULE(UNKNOWN_POINTER, "unknown-pointer", WARNING,
    "Data is written while the datasheet does not say where the address pointer is.",
    "set the addressing mode, column and page before the data")
MODEL_RULE(SCROLL_ACCESS, "scroll-access", ERROR,
    "RAM is read or written while a scroll runs, which the datasheet forbids.",
    "send 2Eh before touching RAM, and then write the whole picture again")
MODEL_RULE(SCROLL_RACE, "scroll-race", WARNING,
    "RAM is accessed while a scroll runs, on a chip whose datasheet does not forbid it.",
    "send 2Eh first: the datasheet neither bars this nor says what happens")
MODEL_RULE(SCROLL_SETUP, "scroll-setup", ERROR,
    "A scroll is set up while one runs, or 2Fh comes with no set-up.",
    "send 2Eh, then the whole set-up, then 2Fh")
MODEL_RULE(SCROLL_AREA, "scroll-area", WARNING,
    "The vertical scroll area of A3h does not fit the MUX ratio, the start line or the scroll's offset, at 2Fh or after it.",
    "keep the scroll area within the MUX ratio, and the start line and the offset within the area")
MODEL_RULE(PUMP_ORDER, "pump-order", WARNING,
    "The charge pump or DC-DC converter is switched while the display is on. `8D 10` with AEh straight after it is accepted.",
    "switch the supply only while the display is off: before AFh, or after AEh")
MODEL_RULE(MISSING_NOP, "missing-nop", WARNING,
    "CS# rises straight after data on the SSD0300's SPI, which needs one more byte to store it.",
    "send E3h after the data, before CS# rises")
MODEL_RULE(LOCKED, "locked", WARNING,
    "A byte comes while the chip is locked, and is ignored.",
    "unlock the chip with FD 12 first")
MODEL_RULE(CONTENT_SCROLL, "content-scroll", ERROR,
    "2Ch or 2Dh comes within two frames of the last one.",
    "wait two frames after each 2Ch or 2Dh")
MODEL_RULE(BUSY, "busy", WARNING,
    "A byte comes while the chip is still drawing.",
    "wait for it: drivers allow 1 us for 16 pixels of a fill or 8 of a copy, and two frames for a content "
    "scroll")
MODEL_RULE(PARTIAL_PIXEL, "partial-pixel", WARNING,
    "A command or a read comes between the words of one pixel.",
    "send whole pixels, in the format that A0h selects")
MODEL_RULE(MASTER_CONFIG, "master-config", WARNING,
    "The SSD1331 is turned on without AD 8E. It is an error if --supply is given and the set-up was seen "
    "whole.",
    "send AD 8E before AFh, or the panel may stay dark")
MODEL_RULE(PRECHARGE_GROUP, "precharge-group", WARNING,
    "The SSD1331's 8Ah, 8Bh and 8Ch do not come together and in order.",
    "send all six bytes together: 8A a 8B b 8C c")

/* ---- Why a display is dark or garbled ---- */

JOB_RULE(NO_RESET, "no-reset", WARNING, DIAGNOSIS,
    "RES# is recorded, and is never low before the set-up.",
    .fix = "pulse RES# low for at least 3 us once the supply is stable; if that came earlier, record from "
           "power-up",
    .symptom = "random dots or nothing, on some power-ups")
JOB_RULE(SPI_MODE, "spi-mode", ERROR, DIAGNOSIS,
    "SDIN changes on the rising edge of SCLK, as in SPI modes 1 and 2. It is a warning if the bytes "
    "arrive all the same, by luck.",
    .fix = "use SPI mode 0 or 3",
    .symptom = "dark or garbled")
JOB_RULE(BIT_ORDER, "bit-order", ERROR, DIAGNOSIS,
    "The bits of each byte come in reverse order.",
    .fix = "send the most significant bit first",
    .symptom = "dark or garbled")
JOB_RULE(EXTRA_CLOCK, "extra-clock", ERROR, DIAGNOSIS,
    "SCLK has a clock too many in each word or transfer, so that the bytes slip.",
    .fix = "set the SPI word to the chip's length, or take the extra clock out of the loop",
    .symptom = "dark or garbled")
JOB_RULE(EARLY_CS, "early-cs", ERROR, DIAGNOSIS,
    "CS# rises while the last bits of a transfer are still to come.",
    .fix = "wait until the SPI unit is idle, not just ready for another byte, before raising CS#",
    .symptom = "settings are lost, and the picture is dark or slips")
JOB_RULE(LATE_CS, "late-cs", ERROR, DIAGNOSIS,
    "CS# falls only after the first clocks of a transfer.",
    .fix = "lower CS# before starting the transfer",
    .symptom = "dark or garbled")
JOB_RULE(EARLY_DC, "early-dc", ERROR, DIAGNOSIS,
    "D/C# moves for the next byte before this one's eighth clock, at which it is sampled. It may "
    "legally settle late, so this is reported only if holding it makes better sense.",
    .fix = "wait until the SPI unit is idle, not just ready for another byte, before changing D/C#",
    .symptom = "a garbled or shifted picture, with stray pixels")
JOB_RULE(DC_BIT, "dc-bit", ERROR, DIAGNOSIS,
    "On 3-wire SPI, one D/C bit is sent for a whole buffer.",
    .fix = "send a D/C bit before every byte, as words of nine bits",
    .symptom = "garbled")
JOB_RULE(PADDING_WORDS, "padding-words", ERROR, DIAGNOSIS,
    "On 3-wire SPI, transfers are padded to whole bytes with words of 000h, which are commands.",
    .fix = "send a command with its arguments in one transfer, and pad it with NOP (0E3h)",
    .symptom = "the set-up is ignored")
JOB_RULE(STUCK_PIN, "stuck-pin", ERROR, DIAGNOSIS,
    "A pin never moves, or stays at the level at which the chip cannot work.",
    .fix = "check that pin's wire, and that the host has set it as an output",
    .symptom = "dark")
JOB_RULE(SWAPPED_PINS, "swapped-pins", ERROR, DIAGNOSIS,
    "Two pins carry each other's signals.",
    .fix = "exchange the two wires; if only the probes are crossed, name the channels with --pin",
    .symptom = "dark or garbled")
JOB_RULE(INVERTED_PIN, "inverted-pin", ERROR, DIAGNOSIS,
    "A pin has the wrong polarity. A capture's CS# or RES# that is active high throughout is read "
    "inverted, with a warning, as an inverter may follow the probe.",
    .fix = "check the pin's polarity",
    .symptom = "dark or garbled")
JOB_RULE(NOT_READY, "not-ready", ERROR, DIAGNOSIS,
    "The host begins before the chip is out of reset or answers, so the start of the set-up is lost.",
    .fix = "wait after power-up and reset, or until the chip acknowledges, before the set-up",
    .symptom = "dark or garbled, from a cold start")
JOB_RULE(BUS_HANG, "bus-hang", ERROR, DIAGNOSIS,
    "An I2C line stays low for 25 ms or more inside a transfer that never goes on.",
    .fix = "find why the host stalls there, such as a DMA count or an interrupt that never comes, and "
           "give its driver a time-out",
    .symptom = "the picture stops part-way")
JOB_RULE(LOST_SETUP, "lost-setup", ERROR, DIAGNOSIS,
    "After a reset, or a power cut that leaves both I2C lines low for 25 ms or more, frames go on with "
    "no new set-up.",
    .fix = "send the whole set-up again after every reset; if two displays share RES#, reset once, "
           "before both set-ups",
    .symptom = "dark from then on")
JOB_RULE(MISSING_CONTROL_BYTE, "missing-control-byte", ERROR, DIAGNOSIS,
    "I2C transfers begin with no control byte, so their first byte is taken for one.",
    .fix = "begin every transfer with a control byte: 00h for commands and 40h for data",
    .symptom = "settings are lost, or the frames do not arrive")
JOB_RULE(LONE_CONTROL_BYTE, "lone-control-byte", ERROR, DIAGNOSIS,
    "A STOP or a repeated START cuts a control byte off from its bytes.",
    .fix = "send the control byte and its bytes in one write, from one buffer",
    .symptom = "what follows the control byte goes astray")
JOB_RULE(DATA_AS_COMMANDS, "data-as-commands", ERROR, DIAGNOSIS,
    "Pixels are sent as commands.",
    .fix = "send pixels behind control byte 40h, or with D/C# high",
    .symptom = "no picture, and settings that change at random")
JOB_RULE(WRONG_CHIP, "wrong-chip", ERROR, DIAGNOSIS,
    "The traffic makes clearly better sense to another chip.",
    .fix = "use the driver for the chip on the module, or name that chip with --chip",
    .symptom = "dark, garbled or shifted")
JOB_RULE(SH1106_DRIVER, "sh1106-driver", ERROR, DIAGNOSIS,
    "The traffic is meant for an SH1106, whose 132 columns have the glass on 2 to 129.",
    .fix = "use a driver for this chip, with 128 columns and no column offset",
    .symptom = "the picture is shifted by two columns, or dark")
JOB_RULE(MISPLACED_FRAME, "misplaced-frame", ERROR, DIAGNOSIS,
    "Frames do not land on the glass as they were laid out, because of a column offset, a window or the "
    "addressing mode.",
    .fix = "address the columns and pages that the glass shows",
    .symptom = "the picture is shifted, sheared or partly missing")
JOB_RULE(PAGE_OVERRUN, "page-overrun", ERROR, DIAGNOSIS,
    "More than a page of data is sent in page addressing mode.",
    .fix = "select horizontal addressing (20 00), or set the page and column before each page",
    .symptom = "the data overwrites one band of eight rows")
JOB_RULE(INTERLEAVED_WRITES, "interleaved-writes", WARNING, DIAGNOSIS,
    "An address is set and then replaced before its data comes, as when two tasks draw at once.",
    .fix = "hold a lock from each address to the end of its data",
    .symptom = "text or sprites in each other's places")
JOB_RULE(UNWRITTEN_GLASS, "unwritten-glass", WARNING, DIAGNOSIS,
    "The display is on, but more than half of the RAM behind the glass is never written.",
    .fix = "clear the whole RAM once, as it is random after power-up",
    .symptom = "random dots round what is drawn")
JOB_RULE(DISPLAY_OFF, "display-off", ERROR, DIAGNOSIS,
    "Data is sent while the display is off. It is an error if it is never turned on, and more than two "
    "frames or a second of silence follow.",
    .fix = "send AFh after the set-up",
    .symptom = "dark")
JOB_RULE(RAM_HIDDEN, "ram-hidden", ERROR, DIAGNOSIS,
    "Frames are sent while the display is told to light or darken every pixel.",
    .fix = "send A4h to show RAM again",
    .symptom = "all lit or all dark")
JOB_RULE(MUX_RATIO, "mux-ratio", WARNING, DIAGNOSIS,
    "The MUX ratio is not the height of the glass. It is a note if the whole glass shows a picture all "
    "the same.",
    .fix = "give the driver the panel's height",
    .symptom = "rows are missing or shifted")
JOB_RULE(GARBLED, "garbled", ERROR, DIAGNOSIS,
    "Many command bytes make no sense, and no repair helps. A capture that has no set-up either is "
    "refused as another device's.",
    .fix = "check the wiring, the sample rate and the bytes in commands.txt",
    .symptom = "dark or garbled")
JOB_RULE(SHARED_SELECT, "shared-select", ERROR, DIAGNOSIS,
    "CS# is low while another device is selected, so its bytes reach the chip.",
    .fix = "raise CS# before selecting another device",
    .symptom = "stray pixels, or settings that change at random")
JOB_RULE(SINGLE_CONTROL_BYTE, "single-control-byte", ERROR, DIAGNOSIS,
    "A stream of bytes follows a control byte with Co = 1, which covers only one, as in 78 80 21 00 7F.",
    .fix = "put 00h before a stream of commands and 40h before data, or 80h before every single byte",
    .symptom = "lines across the screen, or settings ignored")
JOB_RULE(COMMANDS_AS_DATA, "commands-as-data", ERROR, DIAGNOSIS,
    "Data reads as addressing commands or as a set-up, as in 78 40 21 00 7F. Short data can do so by "
    "chance, so only a whole set-up is an error.",
    .fix = "send commands behind control byte 00h, or with D/C# low",
    .symptom = "stray pixels, and commands ignored")
JOB_RULE(ARGUMENTS_AS_DATA, "arguments-as-data", ERROR, DIAGNOSIS,
    "A command's arguments are sent as data.",
    .fix = "keep D/C# low for a command's arguments too; only pixels are data",
    .symptom = "the set-up is ignored, with stray pixels")
JOB_RULE(STRAY_ARGUMENT, "stray-argument", ERROR, DIAGNOSIS,
    "The argument of another chip's command runs as a command, as 14h of 8D 14 does on an SSD1309.",
    .fix = "remove that command with its argument, or set the address before each frame",
    .symptom = "the picture is split or shifted")
JOB_RULE(MISSING_ARGUMENT, "missing-argument", ERROR, DIAGNOSIS,
    "An opcode is taken as an argument, as in A0 A1 00 on an SSD1331. This is not seen if the bytes that "
    "follow are all valid.",
    .fix = "give the command its argument; check the lengths in the set-up table",
    .symptom = "the set-up is ignored, or the colours or rows are wrong")
JOB_RULE(SHORT_SCROLL_SETUP, "short-scroll-setup", ERROR, DIAGNOSIS,
    "A scroll set-up has another chip's length, and swallows 2Fh.",
    .fix = "send the set-up with all of this chip's arguments (oledcheck spec lists them), then 2Fh",
    .symptom = "nothing scrolls")
JOB_RULE(SHORT_FRAME, "short-frame", ERROR, DIAGNOSIS,
    "A window gets less data than it holds.",
    .fix = "send the whole window; on I2C, in pieces that fit the host's buffer, each with its own 40h",
    .symptom = "garbage is left after a clear, or only the start of a frame appears")
JOB_RULE(STALE_POINTER, "stale-pointer", ERROR, DIAGNOSIS,
    "A second set-up comes with no reset and no new address.",
    .fix = "pulse RES#, or set the column and page window (21h, 22h) after initialising",
    .symptom = "the picture is shifted after the MCU restarts")
JOB_RULE(NO_CHARGE_PUMP, "no-charge-pump", ERROR, DIAGNOSIS,
    "The display is turned on with its charge pump or DC-DC converter off.",
    .fix = "turn it on before AFh; if the module has its own VCC, say --supply external",
    .symptom = "dark")
JOB_RULE(RAM_NEVER_WRITTEN, "ram-never-written", WARNING, DIAGNOSIS,
    "The display is turned on, but gets no data.",
    .fix = "send a frame: many libraries draw into a buffer until it is flushed",
    .symptom = "dark, or the random dots of power-up")
JOB_RULE(COM_PINS, "com-pins", ERROR, DIAGNOSIS,
    "The COM pin setting does not suit the way that the glass is wired.",
    .fix = "send the COM pin setting for the glass; --panel says which glass it is",
    .symptom = "every other row is dark, or the rows are interleaved")
JOB_RULE(ROTATION, "rotation", ERROR, DIAGNOSIS,
    "The remap settings do not suit --rotation. A driver that turns the picture in software needs no "
    "--rotation.",
    .fix = "send both remap settings before the data, unless the driver turns the picture itself",
    .symptom = "the picture is mirrored or upside down")

/* ---- A core against the model ---- */

JOB_RULE(RAM, "ram", ERROR, CORE,
    "The core's RAM holds another value than the model's.",
    .fix = "check the command that the finding names, or the binding's latency")
JOB_RULE(DC_SAMPLING, "dc-sampling", ERROR, CORE,
    "RAM differs after D/C# moved within an SPI byte, which the datasheet allows.",
    .fix = "sample D/C# on the eighth clock, or run with --timing relaxed")
JOB_RULE(REGISTER, "register", ERROR, CORE,
    "One of the core's registers holds another value than the model's.",
    .fix = "check the command that the finding names, or the binding's latency")
JOB_RULE(READ, "read", ERROR, CORE,
    "The core answers a read with the wrong data.",
    .fix = "check the bus interface and the dummy read")
JOB_RULE(DRIVE, "drive", ERROR, CORE,
    "The core drives the data bus outside a read.",
    .fix = "check the output enable")
JOB_RULE(ACK, "ack", ERROR, CORE,
    "The core does not acknowledge on I2C, or pulls SDA low out of turn.",
    .fix = "check the I2C address and the ninth clock")
JOB_RULE(COM, "com", ERROR, CORE,
    "The core selects another COM pin than the model.",
    .fix = "open `oledcheck wave` at that cycle")
JOB_RULE(SEG, "seg", ERROR, CORE,
    "The core drives other SEG pins than the model.",
    .fix = "open `oledcheck wave` at that cycle")
JOB_RULE(FR, "fr", ERROR, CORE,
    "The core's FR output does not mark the frames as the model's does.",
    .fix = "open `oledcheck wave` at that cycle")
JOB_RULE(DCLK, "dclk", ERROR, CORE,
    "The core's display clock stops, or has the wrong rate.",
    .fix = "open `oledcheck wave` at that cycle")
JOB_RULE(PIXEL, "pixel", ERROR, CORE,
    "The core's picture output differs from the model's picture.",
    .fix = "open `oledcheck wave` at that cycle")
JOB_RULE(STOPPED, "stopped", ERROR, CORE,
    "The design failed an assertion, ended the simulation with an error, or has a loop that does not end.",
    .fix = "read the design's own message")
JOB_RULE(STUB, "stub", WARNING, CORE,
    "A module has neither a source nor a model, and was run as an empty stub.",
    .fix = "add its source, or fill in the stub in stubs.v and add that")
JOB_RULE(NO_RESET_PIN, "no-reset-pin", NOTE, CORE,
    "A vector resets a design that has no reset pin, so the rest of it is not compared.",
    .fix = "split the vector at the reset")
JOB_RULE(EXPECT, "expect", ERROR, CORE,
    "The model does not meet a vector's expectation.",
    .fix = "correct the vector")
JOB_RULE(NOT_CLAIMED, "not-claimed", NOTE, CORE,
    "A vector that you named sends opcodes that the binding does not claim.",
    .fix = "add them to the binding's commands, or expect a difference")
JOB_RULE(NO_MARGINS, "no-margins", ERROR, CORE,
    "The core fails on the easiest bus, so `margins` can measure nothing.",
    .fix = "mend the difference that the finding names",
    .is_unwaivable = true)
JOB_RULE(SURVIVOR, "survivor", WARNING, CORE,
    "No test caught a fault that `mutate` planted, and no proof excused it.",
    .fix = "add a probe to the binding, or remove the dead logic")
JOB_RULE(MUTATION_SCORE, "mutation-score", ERROR, CORE,
    "This note gives the share of planted faults that were caught. Below --min-score it is an error.",
    .fix = "look at the survivors")
JOB_RULE(NOTHING_COMPARED, "nothing-compared", ERROR, CORE,
    "The run compared nothing of the design.",
    .fix = "send traffic whose effect the binding can show",
    .is_unwaivable = true)

/* ---- A host's run ---- */

JOB_RULE(CONTENTION, "contention", WARNING, HOST,
    "The host drives SDA high, or drives D, while the chip drives it.",
    .fix = "release the line")
JOB_RULE(UNFINISHED, "unfinished", ERROR, HOST,
    "The run reached its limit before the design went idle or repeated itself, so a later fault would be missed. "
    "It is an error if the design had neither turned the display on nor sent any data.",
    .fix = "give a longer --for, or shorten the design's waits with 'parameters'")
JOB_RULE(UNDRIVEN_PIN, "undriven-pin", WARNING, HOST,
    "A pin is bound to a signal that nothing in the design drives.",
    .fix = "look for an assignment written backwards, such as 'wire a = port', which only synthesis takes as a join")
JOB_RULE(CLOCK_UNKNOWN, "clock-unknown", WARNING, HOST,
    "A clock's rate is a guess, so timing that depends on it is not failed, and the highest rate that passes is given.",
    .fix = "give the board's rate with --set-clock, or in [clocks] without the '?'")
JOB_RULE(FELL_SHORT, "fell-short", WARNING, HOST,
    "The run ended before --bytes or --frames was reached.",
    .fix = "give a longer --for, or find why the host stalls")

/* ---- The capture ---- */

JOB_RULE(NO_TRAFFIC, "no-traffic", ERROR, CAPTURE,
    "Not one byte reached the chip. Other I2C addresses that have traffic are named.",
    .fix = "check the bus, the pins and the address",
    .is_unwaivable = true)
JOB_RULE(ASSUMED_STATE, "assumed-state", NOTE, CAPTURE,
    "No reset comes before the first byte, so the chip's state is assumed.",
    .fix = "record from power-up or reset")
JOB_RULE(MID_TRANSFER, "mid-transfer", NOTE, CAPTURE,
    "The capture starts inside a transfer.",
    .fix = "trigger earlier")
JOB_RULE(GLITCH, "glitch", WARNING, CAPTURE,
    "A pulse is too short to belong to the traffic round it, and is ignored.",
    .fix = "check the probes and the ground")
JOB_RULE(SHORT_PULSE, "short-pulse", ERROR, CAPTURE,
    "A simulated host makes a spike of under 50 ns on I2C, which is ignored, or a lone pulse of under 0.6 us "
    "on SCL.",
    .fix = "fix the host's logic")
JOB_RULE(I2C_STANDARD, "i2c-standard", ERROR, CAPTURE,
    "SCL is low for under 1.3 us or high for under 0.6 us, the I2C standard's limits for fast mode. It is a "
    "note if the low time is just short, and an error if a 50 ns spike filter would swallow the clocks.",
    .fix = "slow the clock, or change its duty cycle")
JOB_RULE(VOLTAGE, "voltage", ERROR, CAPTURE,
    "An analogue trace rests above the chip's absolute maximum, or many of its pulses never reach VIH.",
    .fix = "use a level shifter, or stronger pull-ups to the chip's VDD")
JOB_RULE(POWER_ORDER, "power-order", ERROR, CAPTURE,
    "VDD, RES#, VCC and the display do not go on or off in the datasheet's order, or a wait is too short.",
    .fix = "go on with VDD, a reset, VCC and AFh; go off with AEh, VCC, a wait and VDD")
JOB_RULE(TEARING, "tearing", WARNING, CAPTURE,
    "By FR, the write pointer crosses the row being scanned while a frame is written. A note says so if it "
    "never does.",
    .fix = "start each frame on the pulse of FR",
    .symptom = "a moving picture is split along a line")
JOB_RULE(DUMP_GAP, "dump-gap", WARNING, CAPTURE,
    "The dump is switched off for a time, after which RAM and the pointer are unknown.",
    .fix = "leave out $dumpoff, or dump the display's pins throughout")
JOB_RULE(UNDEFINED_LEVEL, "undefined-level", ERROR, CAPTURE,
    "A pin is X or Z while the chip depends on it.",
    .fix = "drive the pin")
JOB_RULE(FILE_GUESS, "file-guess", WARNING, CAPTURE,
    "The file leaves something out, which is assumed.",
    .fix = "export the capture again")
JOB_RULE(UNTIMED, "untimed", NOTE, CAPTURE,
    "The file counts samples of an unknown period, so the traffic is decoded but nothing that rests on time is judged.",
    .fix = "give the period of the sampling clock with --resolution, and store every sample")
JOB_RULE(FILE_CUT, "file-cut", WARNING, CAPTURE,
    "The file stops in mid-record, and is read up to there.",
    .fix = "export the capture again")
JOB_RULE(VECTOR_CUT, "vector-cut", NOTE, CAPTURE,
    "The traffic is more than traffic.vec can hold.",
    .fix = "record less")
