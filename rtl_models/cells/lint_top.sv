// For scripts/lint. Verilator takes every other model as a top, but no top may be named like a port.
module lint_top;
  GSR u_gsr (.GSR(1'b1), .GSRI(1'b1));
  OB u_ob (.I(1'b0), .O());
endmodule
