// Line, rectangle, copy, dim and clear (9.2). A pixel takes one clock, or three if it is read first.
module ssd1331_draw_engine (
    input logic clk_i,
    input logic rst_ni,

    input logic        execute_i,
    input logic [ 7:0] opcode_i,
    /* verilator lint_off UNUSEDSIGNAL */  // the bits that table 10 marks with *
    input logic [79:0] arguments_i,
    /* verilator lint_on UNUSEDSIGNAL */
    input logic        fill_i,
    input logic        reverse_i,

    output ssd1331_pkg::access_t        access_o,
    input  logic                        grant_i,
    input  logic                 [15:0] pixel_i
);

  // The low bits of the opcodes.
  localparam logic [2:0] Line = 3'd1;
  localparam logic [2:0] Rectangle = 3'd2;
  localparam logic [2:0] Copy = 3'd3;
  localparam logic [2:0] Dim = 3'd4;
  localparam logic [2:0] Clear = 3'd5;

  localparam logic [2:0] Idle = 3'd0;
  localparam logic [2:0] Measure = 3'd1;
  localparam logic [2:0] Aim = 3'd2;
  localparam logic [2:0] Read = 3'd3;
  localparam logic [2:0] Modify = 3'd4;
  localparam logic [2:0] Write = 3'd5;

  // Table 15: from GS16 up, a level falls to a quarter. Colours A and C count in twos.
  function automatic logic [15:0] dim_pixel(input logic [15:0] pixel);
    dim_pixel = {
      pixel[15:14] == '0 ? pixel[15:11] : pixel[15:11] >> 2,
      pixel[10:9] == '0 ? pixel[10:5] : pixel[10:5] >> 2,
      pixel[4:3] == '0 ? pixel[4:0] : pixel[4:0] >> 2
    };
  endfunction

  logic [2:0] state_q, job_q, first_state;
  logic start, fill_q, reverse_q, leftwards_q, upwards_q, row_ends, last_row, border_row, shifted;
  logic [6:0] x_q, first_x_q, last_x_q, width_q, next_x;
  logic [5:0] y_q, first_y_q, last_y_q, height_q, next_y;
  logic [7:0] shift_x_q, target_x;  // the top bits mark a target beyond the edge
  logic [6:0] shift_y_q, target_y;
  logic [15:0] colour_q, fill_colour_q;
  logic signed [8:0] error_q;
  logic across, down;

  assign start       = execute_i && opcode_i >= 8'h21 && opcode_i <= 8'h25;
  assign first_state = job_q == Copy || job_q == Dim ? Read : Write;
  assign row_ends    = x_q == last_x_q;
  assign last_row    = y_q == last_y_q;
  assign border_row  = last_row || y_q == first_y_q;
  assign next_x      = x_q + (leftwards_q ? -7'd1 : 7'd1);
  assign next_y      = y_q + (upwards_q ? -6'd1 : 6'd1);
  assign shifted     = state_q == Write && job_q == Copy;
  assign target_x    = 8'(x_q) + (shifted ? shift_x_q : '0);
  assign target_y    = 7'(y_q) + (shifted ? shift_y_q : '0);

  // Bresenham's steps.
  assign across      = $signed({error_q, 1'b0}) + $signed(10'(height_q)) >= 10'sd0;
  assign down        = $signed({error_q, 1'b0}) <= $signed(10'(width_q));

  assign access_o = {
    state_q == Read,
    state_q == Write && !target_x[7] && !target_y[6],
    target_x[6:0],
    target_y[5:0],
    job_q != Rectangle || border_row || row_ends || x_q == first_x_q ? colour_q : fill_colour_q
  };

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) state_q <= Idle;
    else if (start) state_q <= Measure;
    else begin
      case (state_q)
        Measure: state_q <= Aim;
        Aim:     state_q <= first_state;
        Read:    if (grant_i) state_q <= Modify;
        Modify:  state_q <= Write;
        Write:   if (grant_i) state_q <= row_ends && last_row ? Idle : first_state;
        default: ;
      endcase
    end
  end

  always_ff @(posedge clk_i) begin
    width_q <= last_x_q < first_x_q ? first_x_q - last_x_q : last_x_q - first_x_q;
    height_q <= last_y_q < first_y_q ? first_y_q - last_y_q : last_y_q - first_y_q;
    {leftwards_q, upwards_q} <= {last_x_q < first_x_q, last_y_q < first_y_q};

    if (start) begin
      {job_q, fill_q, reverse_q} <= {opcode_i[2:0], fill_i, reverse_i};
      {first_x_q, first_y_q} <= {arguments_i[0+:7], arguments_i[8+:6]};
      {last_x_q, last_y_q} <= {arguments_i[16+:7], arguments_i[24+:6]};
      colour_q <= opcode_i[2:0] == Clear ? '0 : {arguments_i[33+:5], arguments_i[40+:6], arguments_i[49+:5]};
      fill_colour_q <= {arguments_i[57+:5], arguments_i[64+:6], arguments_i[73+:5]};
      shift_x_q <= 8'(arguments_i[32+:7]) - 8'(arguments_i[0+:7]);
      shift_y_q <= 7'(arguments_i[40+:6]) - 7'(arguments_i[8+:6]);
    end else begin
      // A copy starts from the side that it moves towards, so that it reads before it overwrites.
      if (state_q == Measure && job_q == Copy) begin
        if (!shift_x_q[7]) {first_x_q, last_x_q} <= {last_x_q, first_x_q};
        if (!shift_y_q[6]) {first_y_q, last_y_q} <= {last_y_q, first_y_q};
      end
      if (state_q == Modify) colour_q <= job_q == Dim ? dim_pixel(pixel_i) : pixel_i ^ {16{reverse_q}};
    end

    if (state_q == Aim) begin
      {x_q, y_q} <= {first_x_q, first_y_q};
      error_q <= 9'(width_q) - 9'(height_q);
    end
    if (state_q == Write && grant_i) begin
      error_q <= error_q - (across ? 9'(height_q) : '0) + (down ? 9'(width_q) : '0);
      if (job_q == Line) begin
        if (across) x_q <= next_x;
        if (down) y_q <= next_y;
      end else if (row_ends) begin
        {x_q, y_q} <= {first_x_q, next_y};
      end else begin
        x_q <= job_q == Rectangle && !fill_q && !border_row ? last_x_q : next_x;
      end
    end
  end

endmodule
