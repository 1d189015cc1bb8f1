// Turns the clock of hier_block.v.
#include "Vhier_block.h"

int main(int argc, char **argv)
{
    VerilatedContext context;
    context.commandArgs(argc, argv);
    Vhier_block top(&context);
    for (top.clock = 0; !context.gotFinish(); top.clock ^= 1U)
        top.eval();
    top.final();
}
