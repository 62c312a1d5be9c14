module VENDOR_BUFFER (input I, output O);
  assign O = I;
endmodule
