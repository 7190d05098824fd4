"""From the transmitter's output to the receiver's input, and how that varies with time."""
