"""The white-noise test, run on a sampled waveform beside the closed forms."""
