// Drives the three-state pads that the including module names in NORSIM_DQ_PADS and, if it has
// RY/BY#, in NORSIM_READY_PAD.

`ifdef VERILATOR
// The gates drive the pads directly, because Verilator loses a Z that passes through another wire.
bufif1 norsim_dq_pads[DQ_BITS-1:0] (
    `NORSIM_DQ_PADS, norsim_dq_level[DQ_BITS-1:0], norsim_dq_enable[DQ_BITS-1:0]);
`else
assign `NORSIM_DQ_PADS = norsim_dq;
`endif
`undef NORSIM_DQ_PADS

`ifdef NORSIM_READY_PAD
`ifdef VERILATOR
bufif1 norsim_ready_pad (`NORSIM_READY_PAD, norsim_ready_level, norsim_ready_enable);
`else
assign `NORSIM_READY_PAD = norsim_ready;
`endif
`undef NORSIM_READY_PAD
`endif
