"""The figures of a memo. Each module gives Figure blocks, and draws only when one is written."""
