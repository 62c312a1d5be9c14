// Encodings that all the cores share.
package oled_pkg;

  typedef enum logic [2:0] {
    BusNone,
    BusSpi4,
    BusSpi3,
    BusI2c,
    Bus6800,
    Bus8080
  } bus_e;

  // The argument of command 20h.
  typedef enum logic [1:0] {
    AddressHorizontal = 2'b00,
    AddressVertical   = 2'b01,
    AddressPage       = 2'b10
  } address_mode_e;

endpackage
