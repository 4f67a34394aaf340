"""Binary linear codes that keep their parity-check matrix."""
