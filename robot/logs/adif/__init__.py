"""ADIF, as .adi and .adx: a logbook, in which the exchange has no fixed place."""
